#pragma once

#include "canvolt/layout/glossary.hpp"

namespace canvolt::ioxus {

const Glossary& glossary();

} // namespace canvolt::ioxus
