#include "canvolt/detect/identifier_table.hpp"

namespace canvolt {

[[gnu::noinline]] Identifier* IdentifierTable::add(CanId id) {
    std::vector<IdentifierHistory> histories;
    for (std::uint8_t index = 0; const auto& family : families_.all()) {
        if (!family->traits().declared && family->uses(id))
            histories.emplace_back(index);
        ++index;
    }
    if (id.extended && histories.empty())
        return nullptr;
    auto& slot = id.extended ? extended_[id.value] : standard_[id.value & CanId::largest_standard];
    slot = std::make_unique<Identifier>(Identifier{std::move(histories)});
    ++size_;
    return slot.get();
}

void IdentifierTable::clear() {
    std::ranges::fill(standard_, nullptr);
    extended_.clear();
    size_ = 0;
}

} // namespace canvolt
