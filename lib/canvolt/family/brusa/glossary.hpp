#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::brusa {

const Glossary& glossary();

} // namespace canvolt::brusa
