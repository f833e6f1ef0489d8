#pragma once

#include "canvolt/protocol/session.hpp"

namespace canvolt {

/// Runs something at the end of its scope through `Session::clean_up`, unless it is dismissed.
class Undo {
public:
    Undo(Session& session, std::string what, std::function<void()> undo)
        : session_{session}, what_{std::move(what)}, undo_{std::move(undo)} {}
    Undo(const Undo&) = delete;
    Undo& operator=(const Undo&) = delete;
    ~Undo() {
        if (undo_)
            session_.clean_up(what_, undo_);
    }

    void dismiss() { undo_ = nullptr; }

private:
    Session& session_;
    std::string what_;
    std::function<void()> undo_;
};

} // namespace canvolt
