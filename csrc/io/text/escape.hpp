// Users' text, which is valid UTF-8, written so that it stays text in each format.
#pragma once

#include "graph/names.hpp"
#include "io/text/text.hpp"

namespace mincut {

// Ends a quoted string of DOT, and begins another that is joined to it.
inline constexpr std::string_view dot_string_break = "\" +\n\"";

// A JSON string, quotes included.
void write_json_string(Text& text, std::string_view name);

// A JSON string inside XML character data, or inside a quoted string of DOT.
void write_json_string_in_xml(Text& text, std::string_view name);
void write_json_string_in_dot(Text& text, std::string_view name);

// For a quoted label of DOT. A character that it cannot hold is replaced with a visible symbol.
void write_dot_text(Text& text, std::string_view name);

// A field, in double quotes as in RFC 4180 if it holds the separator, a tab or the like.
void write_field(Text& text, std::string_view name, char separator);

// The same, with an apostrophe before what a spreadsheet would take for a formula.
void write_spreadsheet_field(Text& text, std::string_view name, char separator);

// A vertex's name as a JSON value: a number if all names are small integers, otherwise a string.
template <auto write_string = write_json_string>
void write_json_name(Text& text, const Names& names, Vertex v) {
    Names::Digits digits;
    if (names.all_small_integers())
        names.is_text() ? text << names.text(v, digits) : text << names.id(v);
    else if (names.is_text() || write_string != write_json_string)
        write_string(text, names.text(v, digits));
    else
        text << '"' << names.id(v) << '"';
}

// A vertex's name for a message: as JSON, so on one line and with no control characters.
std::string quote_name(const Names& names, Vertex v);

// A vertex's name through one of the functions above, as in
// write_name(text, names, v, write_field, '\t').
template <class Escape, class... Arguments>
void write_name(Text& text, const Names& names, Vertex v, Escape escape, Arguments... arguments) {
    Names::Digits digits;
    if (names.is_text())
        escape(text, names.text(v, digits), arguments...);
    else
        text << names.id(v);
}

}  // namespace mincut
