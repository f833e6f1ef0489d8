#pragma once

#include "canvolt/family/family.hpp"
#include "canvolt/family/valence/routes.hpp"

namespace canvolt::valence {

class Valence final : public Family {
public:
    Valence();

    void set_option(std::string_view key, std::string_view value) override;
    [[nodiscard]] std::string canonical_serial(std::string_view typed) const override;

    [[nodiscard]] bool uses(CanId id) const override { return route_of(id).kind != Route::Kind::none; }
    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t previous) const override;
    [[nodiscard]] std::unique_ptr<Translator> translator() const override;

private:
    std::optional<Scale> voltage_scale_;
};

} // namespace canvolt::valence
