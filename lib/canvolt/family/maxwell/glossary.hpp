#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::maxwell {

const Glossary& glossary();

} // namespace canvolt::maxwell
