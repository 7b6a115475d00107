#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace bdd {

using TextSink = std::function<void(std::string_view)>;
// Appends the text of the items from `begin` to `end`.
using FormatItems = std::function<void(std::size_t begin, std::size_t end, std::string& text)>;

// Formats runs of items on several threads, and hands the text to `sink` in order, from one thread
// at a time. Only a few megabytes are held at once.
void format_in_order(std::size_t items, int threads, const FormatItems& format,
                     const TextSink& sink);

}  // namespace bdd
