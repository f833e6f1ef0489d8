#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::sech {

const Glossary& glossary();

} // namespace canvolt::sech
