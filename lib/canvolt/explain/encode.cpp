#include "canvolt/explain/encode.hpp"

#include "canvolt/explain/signal_writer.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

using Blanks = std::vector<BlankFrame>;

void add_once(std::vector<std::string>& names, std::string_view name) {
    if (std::ranges::count(names, name) == 0)
        names.emplace_back(name);
}

bool implies(const BlankFrame& blank, std::string_view key) {
    return blank.implied && is_same_name(key, blank.implied->key);
}

bool has_key(const BlankFrame& blank, std::string_view key) {
    return SignalWriter::find(blank, key) != nullptr || implies(blank, key);
}

bool any_has_key(const Blanks& blanks, std::string_view key) {
    return std::ranges::any_of(blanks, [key](const BlankFrame& blank) { return has_key(blank, key); });
}

Blanks blanks_of_message(const Family& family, Address address, std::string_view message) {
    auto blanks = family.blank_frames(address);
    std::vector<std::string> names;
    for (const auto& blank : blanks)
        add_once(names, blank.message->name);
    std::erase_if(blanks,
                  [message](const BlankFrame& blank) { return !is_same_name(message, blank.message->name); });
    if (blanks.empty() && address.is_everyone())
        fail(Status::usage, "{} has no broadcast '{}'; give a device's address, as in {}:{}", family.name(),
             printable(message), family.name(),
             family.traits().address.size() == 1 || family.traits().nested ? "1" : "1.1");
    if (blanks.empty())
        fail_as_unknown_name(to_string(Device{family.name(), address}), "message", message, names);
    return blanks;
}

/// Of a command and a reply with one name, keeps the command, unless the values are those of the reply.
void keep_one_direction(Blanks& blanks, const EncodeRequest& request) {
    Blanks requests;
    Blanks replies;
    for (auto& blank : blanks)
        (is_from_host(blank.message->role) ? requests : replies).push_back(std::move(blank));
    const auto takes_values = [&request](const Blanks& some) {
        return std::ranges::all_of(request.values,
                                   [&](const TypedValue& one) { return any_has_key(some, one.key); });
    };
    if (request.is_reply && replies.empty())
        fail(Status::usage, "{} has no reply of the same name", requests.front().message->name);
    const auto is_reply = request.is_reply || requests.empty() ||
                          (!replies.empty() && !takes_values(requests) && takes_values(replies));
    blanks = std::move(is_reply ? replies : requests);
}

void require_known_keys(const Blanks& blanks, const EncodeRequest& request) {
    for (const auto& given : request.values) {
        if (any_has_key(blanks, given.key))
            continue;
        std::vector<std::string> keys;
        for (const auto& blank : blanks) {
            for (const auto& signal : blank.signals)
                add_once(keys, key_in(blank, signal).view());
            if (blank.implied)
                add_once(keys, blank.implied->key);
        }
        fail_as_unknown_name(blanks.front().message->name, "key", given.key, keys);
    }
}

/// Null if the values are for another of the page's alternatives.
std::optional<SignalWriter> fill_in(const BlankFrame& blank, const std::vector<TypedValue>& values,
                                    bool ignores_limits) {
    SignalWriter writer{blank, ignores_limits};
    for (const auto& given : values) {
        const auto is_implied = implies(blank, given.key);
        if (is_implied ? !equal_ignoring_case(given.value, blank.implied->value) : !has_key(blank, given.key))
            return std::nullopt;
        if (!is_implied)
            writer.write(given);
    }
    return writer;
}

/// A command does what its bytes say, so the user must know of each value that was chosen for them.
void tell_neutral_values(const BlankFrame& blank, const std::vector<TypedValue>& values, const Frame& frame,
                         const Notify& notify) {
    const auto record = read_message(*blank.message, frame);
    std::vector<std::string> chosen;
    for (const auto& field : record.fields()) {
        const auto* signal = SignalWriter::find(blank, field.key.view());
        const auto is_given = [&](const TypedValue& one) {
            return SignalWriter::find(blank, one.key) == signal;
        };
        if (field.kind != Field::Kind::boolean && std::ranges::none_of(values, is_given))
            chosen.push_back(text("{}={}", field.key.view(),
                                  field.is_list() && field.text_size == 0 ? "none" : record.value_of(field)));
    }
    if (!chosen.empty())
        notify(text("the command holds {}, since no other value was given", join(chosen, " and ")));
}

/// Uses the first of the page's alternatives that can hold the values.
std::vector<Frame> encode_page(const Blanks& alternatives, const EncodeRequest& request, const Notify& notify) {
    std::vector<TypedValue> values;
    std::ranges::copy_if(request.values, std::back_inserter(values),
                         [&](const TypedValue& one) { return any_has_key(alternatives, one.key); });
    if (values.empty() && (!request.values.empty() || !alternatives.front().is_usual))
        return {};
    std::exception_ptr refusal;
    for (const auto& blank : alternatives) {
        try {
            const auto writer = fill_in(blank, values, request.ignores_limits);
            if (!writer)
                continue;
            auto frames = writer->frames();
            for (const auto& note : writer->notes())
                notify(note);
            if (blank.message->role == Role::command)
                tell_neutral_values(blank, values, frames.front(), notify);
            return frames;
        } catch (const Error&) {
            refusal = std::current_exception();
        }
    }
    if (refusal)
        std::rethrow_exception(refusal);
    // Only a key that the identifier stands for can rule out every alternative.
    const auto& last = *alternatives.back().implied;
    const auto typed =
        std::ranges::find_if(values, [&](const TypedValue& one) { return is_same_name(one.key, last.key); });
    fail(Status::usage, "{} cannot be '{}'; it is {}", last.key, printable(typed->value),
         to_unsigned(last.value) ? text("a number up to {}", last.value) : last.value);
}

/// Says where a frame will not be taken as the user may expect.
void tell_surprises(const Family& family, Address address, const Frame& frame, const Notify& notify) {
    const auto match = family.recognise(frame);
    if (match.flaw != nullptr)
        notify(text("decode will show values of this frame as suspect: {}", match.flaw));
    if (match && match.device.is_everyone() && !address.is_everyone())
        notify(text("a request to {} is a broadcast, which other devices take too",
                    to_string(Device{family.name(), address})));
}

} // namespace

Encoded encode(const Family& family, Address address, const EncodeRequest& request, const Notify& notify) {
    auto blanks = blanks_of_message(family, address, request.message);
    keep_one_direction(blanks, request);
    require_known_keys(blanks, request);

    std::map<unsigned, Blanks> pages;
    for (const auto& blank : blanks)
        pages[blank.page].push_back(blank);
    Encoded encoded{std::string{blanks.front().message->name}, {}};
    for (const auto& page : pages)
        std::ranges::copy(encode_page(page.second, request, notify), std::back_inserter(encoded.frames));
    for (const auto& frame : encoded.frames)
        tell_surprises(family, address, frame, notify);
    return encoded;
}

} // namespace canvolt
