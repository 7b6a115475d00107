#include "src/io/results/summary_json.hpp"

#include "bdd/io.hpp"
#include "src/base/sum.hpp"
#include "src/io/json.hpp"

namespace bdd {
namespace {

// Only the result of a problem with rules is written in version 2.
constexpr int kResultVersion = 2;

// Each list serves both directions, for a result that is const or not.
template <class Result, class Visit>
void for_each_number(Result& r, const Visit& visit) {
  visit("objective", r.objective);
  visit("bound", r.bound);
  visit("gap", r.gap);
  visit("target_gap", r.target_gap);
  visit("reference_objective", r.reference_objective);
  visit("reference_gap", r.reference_gap);
  visit("recent_gap", r.recent_gap);
  visit("bytes_per_round", r.bytes_per_round);
  visit("messages_per_round", r.messages_per_round);
  visit("bytes_in_all", r.bytes_in_all);
  visit("wait_seconds", r.wait_seconds);
  if constexpr (std::is_same_v<const Result, const LpResult>) {
    visit("primal_residual", r.primal_residual);
    visit("dual_residual", r.dual_residual);
    visit("cost_unit", r.cost_unit);
  } else {
    visit("unmet", r.unmet);
    visit("unmet_cost", r.unmet_cost);
    visit("unmet_price", r.unmet_price);
    visit("budget_price", r.budget_price);
  }
}

template <class Result, class Visit>
void for_each_text(Result& r, const Visit& visit) {
  visit("device", r.device);
  visit("method", r.method);
  visit("partition", r.partition);
  visit("start", r.start);
  visit("message", r.message);
  if constexpr (std::is_same_v<const Result, const LpResult>) visit("finish", r.finish);
}

template <class Result, class Visit>
void for_each_count(Result& r, const Visit& visit) {
  visit("blocks", r.blocks);
  visit("border_rows", r.border_rows);
  visit("rounds", r.rounds);
  visit("steps", r.steps);
  visit("pivots", r.pivots);
  visit("ranks", r.ranks);
  if constexpr (std::is_same_v<const Result, const LpResult>)
    visit("linking_variables", r.linking_variables);
}

Json shortage_json(const TransportProblem& problem, const Shortage& shortage) {
  constexpr std::size_t kMaxNamed = 20;  // shortage.csv has all of them.
  Json groups = Json::array();
  for (const ShortGroup& group : shortage.groups) {
    Json ids = Json::array();
    for (std::size_t k = 0; k < group.demand_sites.size() && k < kMaxNamed; ++k) {
      ids.push_back(problem.demand.id(group.demand_sites[k]));
    }
    groups.push_back({{"demand_sites", group.demand_sites.size()},
                      {"suppliers", group.suppliers},
                      {"demand", group.demand},
                      {"capacity", group.capacity},
                      {"first_ids", ids}});
  }
  return groups;
}

Status status_named(const std::string& name, const std::string& path) {
  for (int code = 0; !to_string(static_cast<Status>(code)).empty(); ++code) {
    if (to_string(static_cast<Status>(code)) == name) return static_cast<Status>(code);
  }
  throw InputError(path + ": the status '" + name + "' is unknown");
}

// Both kinds of result have all keys, with null for those of the other.
template <class Result>
Json common_json(const Result& result, const char* kind) {
  Json json{{"status", to_string(result.status)}};
  const auto put = [&](const char* key, const auto& value) { json[key] = or_null(value); };
  const TransportResult no_transport;
  const LpResult no_program;
  for_each_number(no_transport, put);
  for_each_number(no_program, put);
  for_each_number(result, put);
  json["serve_max"] = false;
  json["problem"] = kind;
  json["vertex"] = json["network"] = nullptr;
  const auto put_text = [&](const char* key, const std::string& text) {
    json[key] = text_or_null(text);
  };
  for_each_text(no_program, put_text);
  for_each_text(result, put_text);
  const auto put_count = [&](const char* key, std::uint64_t count) { json[key] = count; };
  for_each_count(no_program, put_count);
  for_each_count(result, put_count);
  json["warnings"] = result.warnings;
  json["seconds"] = Json::object();
  for (const auto& [phase, seconds] : result.seconds) json["seconds"][phase] = seconds;
  json["shortfall"] = nullptr;
  json["short_groups"] = nullptr;
  json["added"] = json["unfilled_suppliers"] = nullptr;
  json["format_version"] = 1;
  return json;
}

template <class Result>
void read_common(const Json& json, const std::string& path, Result& result) {
  result.status = status_named(json.at("status").get<std::string>(), path);
  for_each_number(result, [&](const char* key, auto& value) { value = number_at(json, key); });
  for_each_text(result, [&](const char* key, std::string& text) {
    if (!json.value(key, Json()).is_null()) text = json.at(key).get<std::string>();
  });
  for_each_count(result, [&](const char* key, auto& count) { count = json.value(key, count); });
  result.warnings = json.value("warnings", result.warnings);
  const Json phases = json.value("seconds", Json::object());
  for (const auto& phase : phases.items()) {
    result.seconds.emplace_back(phase.key(), phase.value().get<double>());
  }
}

}  // namespace

std::string summary_json(const TransportProblem& problem, const TransportResult& result) {
  Json json = common_json(result, "transportation");
  json["serve_max"] = result.serve_max;
  if (result.shortage) {
    json["shortfall"] = result.shortage->shortfall;
    json["short_groups"] = shortage_json(problem, *result.shortage);
    for (const std::uint32_t j : result.shortage->unfilled_suppliers)
      json["unfilled_suppliers"].push_back(problem.supply.id(j));
  }
  if (!result.added.empty()) json["added"] = sum_of(result.added);
  if (problem.rules.matter()) json["format_version"] = kResultVersion;
  return to_text(json);
}

std::string summary_json(const LinearProgram& /*program*/, const LpResult& result) {
  Json json = common_json(result, result.transportation ? "transportation" : "general");
  json["vertex"] = result.vertex;
  json["network"] = result.network;
  return to_text(json);
}

void read_summary(const std::string& path, LpResult& result) {
  read_json_file(path, kResultVersion, [&](const Json& json) {
    read_common(json, path, result);
    result.transportation = json.value("problem", "") == "transportation";
    result.vertex = json.value("vertex", false);
    result.network = json.value("network", result.transportation);
  });
}

std::vector<std::string> read_summary(const std::string& path, TransportResult& result) {
  std::vector<std::string> unfilled;
  read_json_file(path, kResultVersion, [&](const Json& json) {
    read_common(json, path, result);
    result.serve_max = json.value("serve_max", false);
    if (const auto shortfall = number_at(json, "shortfall")) {
      Shortage& shortage = result.shortage.emplace(Shortage{*shortfall, {}});
      for (const Json& group : json.at("short_groups")) {
        shortage.groups.push_back({{},
                                   group.at("suppliers").get<std::uint64_t>(),
                                   group.at("demand").get<double>(),
                                   group.at("capacity").get<double>()});
      }
      for (const Json& id : json.value("unfilled_suppliers", Json()))
        unfilled.push_back(id.get<std::string>());
    }
  });
  return unfilled;
}

}  // namespace bdd
