#pragma once

#include "canvolt/layout/glossary.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt {

/// One of each family, with default options.
std::vector<std::unique_ptr<Family>> make_families();

/// Empty for a name that is no built-in family's, such as `dbc:load`.
const Glossary& glossary_of(std::string_view family);

/// Every family, and which of them the user chose with `-f`.
class Families {
public:
    /// Of built-in families.
    static constexpr std::size_t capacity = 8;

    /// Each of `choices` is `FAMILY[,KEY[=VALUE]...]`. With none, all families are in use. Those that the user
    /// has `declared` always are, and come last.
    explicit Families(const std::vector<std::string>& choices = {},
                      std::vector<std::unique_ptr<Family>> declared = {});

    [[nodiscard]] const std::vector<std::unique_ptr<Family>>& all() const { return all_; }
    [[nodiscard]] const std::vector<const Family*>& in_use() const { return in_use_; }
    [[nodiscard]] bool is_in_use(const Family& family) const;
    /// Whether the user named the families, so that a frame needs no evidence.
    [[nodiscard]] bool stated() const { return stated_; }
    /// In any letter case. Throws a usage error that lists the names.
    [[nodiscard]] Family& named(std::string_view name) const;
    /// The declared families that `kind` stands for, as `dbc` does for `dbc:load` and `dbc:shunt`.
    [[nodiscard]] std::vector<const Family*> of_kind(std::string_view kind) const;

private:
    std::vector<std::unique_ptr<Family>> all_;
    std::vector<const Family*> in_use_;
    bool stated_;
};

} // namespace canvolt
