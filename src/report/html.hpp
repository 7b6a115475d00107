// The pieces that both kinds of report are made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bdd/result.hpp"

namespace bdd::report {

std::string escaped(std::string_view text);
// With thousands apart, and three digits that matter if it is small.
std::string readable(double number);
std::string percent(double part, double whole);

struct Figure {
  std::string value, meaning;
};

// These take plain text, but for `body`, and return HTML.
std::string figures(const std::vector<Figure>& all);
std::string paragraph(std::string_view text);
std::string section(std::string_view title, const std::string& body);
std::string table(const std::vector<std::string>& header,
                  const std::vector<std::vector<std::string>>& rows);

// Nothing if there are none.
std::string warnings_section(const Summary& summary);
// What the status means, the convergence plot, and the work done.
std::string solver_section(const Summary& summary);

std::string page(std::string_view title, const std::string& body);

}  // namespace bdd::report
