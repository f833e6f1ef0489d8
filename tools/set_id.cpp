#include "canvolt/commission/procedure.hpp"
#include "canvolt/commission/production_line.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

class SetId final : public ChangingCommand {
public:
    SetId() : ChangingCommand{"set_id"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.optional("DEVICE", device_, "by address or serial; a family with --next");
        arguments.optional("NEW", new_, "its address: 3, 1.50; with --next, the first");
        arguments.option("--plan", "FILE", plan_file_, "a CSV with the columns device and new");
        arguments.flag("--next", next_, "give each fresh device the next free address");
        arguments.option("--count", "N", line_.count, "with --next, end after this many");
        arguments.option("--for", "TIME", line_.span, "with --next, end after this long");
        arguments.exclusive({"--plan", "--next"});
    }

    void prepare(const Families& families) override {
        if (plan_file_.empty() == device_.empty() || (!device_.empty() && new_.empty() && !next_))
            fail(Status::usage,
                 "give DEVICE and NEW, or a family and --next, or --plan; see canvolt set-id --help");
        if (!next_ && (line_.count || line_.span))
            fail(Status::usage, "--count and --for go with --next");
        if (!plan_file_.empty())
            plan_ = parse_plan(read_text_file(plan_file_, largest_plan), plan_file_, families);
        else if (!new_.empty())
            plan_ = {parse_assignment(device_, new_, families)};
        if (!next_)
            return;
        const auto selector = parse_selector(device_, families);
        selector.family->require(Operation::set_id);
        if (!selector.is_bare())
            fail(Status::usage, "--next takes a family without an address, as in: {} --next",
                 selector.family->name());
        line_.family = selector.family;
        if (!plan_.empty())
            line_.first = plan_.front().to;
    }

    [[nodiscard]] bool is_open_ended() const override { return next_ && !line_.count && !line_.span; }

    void change(Connection& connection, const OnChange& report) override {
        if (!next_)
            return readdress_with_journal(connection, plan_, report);
        try {
            address_newcomers(connection.scanner(), line_, report);
        } catch (const Interrupted&) {
            if (line_.count) // otherwise this is how the loop ends
                throw;
        }
    }

    std::string device_;
    std::string new_;
    std::string plan_file_;
    bool next_ = false;
    ProductionLine line_{};
    std::vector<Assignment> plan_;
};

} // namespace

extern const Subcommand set_id_subcommand{"set-id", "Give devices their addresses",
                                          "  canvolt set-id sim maxwell@015E20440900 4\n"
                                          "  canvolt set-id sim ioxus --next --count 1\n",
                                          make<SetId>};

} // namespace canvolt::tools
