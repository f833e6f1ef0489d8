#include "canvolt/view/report/html.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/view/xml.hpp"

namespace canvolt::html {
namespace {

/// A clock that has got this far counts from 1970.
constexpr Time first_date{1'000'000'000s};
constexpr Time last_date{100'000'000'000s};

// Nothing depends on colour alone, or on a background, which printers leave out.
constexpr std::string_view style = R"(
@page { size: A4; margin: 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
body { font: 9.5pt/1.35 system-ui, sans-serif; color: #1b1f23; background: #fff; max-width: 182mm; margin: 8mm auto;
  padding: 0 4mm; overflow-wrap: anywhere }
@media print { body { margin: 0; padding: 0; max-width: none } }
header { border: 2.5pt solid; border-radius: 4pt; padding: 6pt 11pt; margin-bottom: 9pt; color: #444c56 }
header.pass { color: #14652d } header.fail { color: #b3261e }
header p { margin: 0; color: #1b1f23 }
h1 { font-size: 20pt; margin: 0; letter-spacing: .03em }
h2 { font-size: 11.5pt; margin: 13pt 0 3pt; break-after: avoid }
h2 small { font-size: 9.5pt; font-weight: normal; margin-left: 6pt }
p { margin: 3pt 0 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: 1.5pt 8pt 1.5pt 0 }
thead th { border-bottom: 1pt solid; overflow-wrap: normal } td { border-bottom: .5pt solid #d5d9de }
td:not(:last-child) { overflow-wrap: break-word; max-width: 50mm }
.facts th { width: 27mm; font-weight: normal; color: #57606a } .facts td { border: 0 }
tr, section, figure { break-inside: avoid }
section { border-top: 1pt solid; margin-top: 13pt } section h2 { margin-top: 5pt }
.bad { color: #b3261e } .number { white-space: nowrap }
.figures { display: grid; grid-template-columns: 1fr 1fr; gap: 3pt 10pt; margin-top: 4pt }
figure { margin: 0 0 3pt } figcaption { font-size: 8.5pt; font-weight: bold } figcaption span { font-weight: normal }
svg { display: block; width: 100%; font-size: 9.5px; overflow: visible }
svg path { fill: none } svg text { fill: #57606a; text-anchor: middle } svg .y { text-anchor: end }
.grid { stroke: #d5d9de; stroke-width: .6 } .curve { stroke: #1f5fa8; stroke-width: 1.5; stroke-linejoin: round }
.dots { stroke: #1f5fa8; stroke-width: 3; stroke-linecap: round }
.fit { stroke: #c25e00; stroke-width: 1.4; stroke-dasharray: 5 2.5 }
.band { stroke: #1b1f23; stroke-width: 1; stroke-dasharray: 1.5 2 } .error { stroke: #1b1f23; stroke-width: .7 }
svg .bars { fill: #a9c4e4 } svg .named { fill: #b3261e; font-weight: bold }
footer { margin-top: 13pt; font-size: 8.5pt; color: #444c56; break-inside: avoid }
@media screen and (max-width: 170mm) {
  body { margin: 4mm auto } .figures { grid-template-columns: 1fr } figure { margin-bottom: 5pt }
  .list thead { display: none } .list tr { display: block; padding: 3pt 0; border-bottom: .5pt solid #d5d9de }
  .list td { display: inline-block; border: 0; max-width: 100%; box-sizing: border-box }
  .list td:first-child { font-weight: bold } .list td:empty { display: none }
  .list td:not(:first-child)::before { content: attr(data-name) ": "; color: #57606a }
}
)";

/// Each cell carries its heading, which a narrow screen shows beside it.
Html row_of(const Row& cells, const Row& headings) {
    Html row;
    for (std::size_t index = 0; index < cells.size(); ++index)
        row += element(text(R"(td data-name="{}")", headings.at(index).markup()), cells[index]);
    return element("tr", row) + Html::trusted("\n");
}

std::string clock_of(Time time) {
    const auto since_midnight = time.time_since_epoch() % 24h;
    return text("{:02}:{:02}:{:02}", since_midnight / 1h, since_midnight % 1h / 1min,
                since_midnight % 1min / 1s);
}

bool is_date(Time time) {
    return time >= first_date && time < last_date;
}

std::string date_of(Time time) {
    const std::chrono::year_month_day day{std::chrono::floor<std::chrono::days>(time)};
    return text("{}-{:02}-{:02}", int{day.year()}, unsigned{day.month()}, unsigned{day.day()});
}

} // namespace

Html::Html(std::string_view plain) : markup_{xml_escaped(plain)} {}

Html Html::trusted(std::string markup) {
    Html html;
    html.markup_ = std::move(markup);
    return html;
}

Html& Html::operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
}

Html element(std::string_view opening, const Html& content) {
    return Html::trusted(text("<{}>{}</{}>", opening, content.markup(), cut(opening, ' ').before));
}

Html table(const Row& headings, const std::vector<Row>& rows) {
    Html head;
    for (const auto& heading : headings)
        head += element("th", heading);
    Html body;
    for (const auto& row : rows)
        body += row_of(row, headings);
    return element(R"(table class="list")", element("thead", element("tr", head)) + element("tbody", body));
}

Html fact_table(const std::vector<std::pair<std::string, std::string>>& facts) {
    Html body;
    for (const auto& [name, value] : facts)
        body += element("tr", element("th", name) + element("td", value));
    return element(R"(table class="facts")", body);
}

std::string to_words(Time time) {
    if (time == no_time)
        return {};
    return is_date(time) ? text("{} {} UTC", date_of(time), clock_of(time))
                         : text("{:.2f} s", seconds(time.time_since_epoch()));
}

std::string to_words(Time from, Time to) {
    if (is_date(from) && is_date(to) && date_of(from) == date_of(to))
        return text("{} {} to {} UTC", date_of(from), clock_of(from), clock_of(to));
    return text("{} to {}", to_words(from), to_words(to));
}

std::string page(std::string_view title, const Html& body) {
    return text(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{}</title>
<style>{}</style>
</head>
<body>
{}
</body>
</html>
)",
                xml_escaped(title), style, body.markup());
}

} // namespace canvolt::html
