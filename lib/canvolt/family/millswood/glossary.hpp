#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::millswood {

const Glossary& glossary();

} // namespace canvolt::millswood
