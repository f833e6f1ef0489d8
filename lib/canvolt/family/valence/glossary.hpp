#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::valence {

const Glossary& glossary();

} // namespace canvolt::valence
