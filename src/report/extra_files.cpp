#include "bdd/report.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/model/fit.hpp"
#include "src/report/geojson.hpp"
#include "src/report/transport_report.hpp"

namespace bdd {

std::string report_html(const TransportProblem& problem, const TransportResult& result) {
  require_fit(problem, result);
  return report::transport_page(problem, result, 0);
}

std::vector<ExtraFile> geojson_files(const TransportProblem& problem,
                                     const TransportResult& result) {
  require_fit(problem, result);
  std::vector<ExtraFile> files;
  report::write_geojson(problem, result, 0, [&](const char* name) {
    files.push_back({name, {}});
    return [&](std::string_view text) { files.back().content += text; };
  });
  return files;
}

std::vector<ExtraFile> extra_files(const TransportProblem& problem, const TransportResult& result,
                                   bool report, bool geojson) {
  std::vector<ExtraFile> files;
  if (report || geojson) files = geojson_files(problem, result);
  if (report) files.push_back({"report.html", report_html(problem, result)});
  return files;
}

std::vector<ExtraFile> extra_files(const LinearProgram& program, const LpResult& result,
                                   bool report, bool /*geojson*/) {
  if (!report) return {};
  return {{"report.html", report_html(program, result)}};
}

void write_result_with(const TransportProblem& problem, const TransportResult& result,
                       const std::string& folder, const OutputOptions& options) {
  const bool has_extras = options.report || options.geojson;
  if (has_extras) require_fit(problem, result);
  write_result_files(problem, result, folder, options.threads, [&](OutputFolder& output) {
    const auto open = [&](const char* name) {
      return [&file = output.add(name)](std::string_view text) { file.write(text); };
    };
    if (has_extras) report::write_geojson(problem, result, options.threads, open);
    if (options.report)
      open("report.html")(report::transport_page(problem, result, options.threads));
  });
}

void write_result_with(const LinearProgram& program, const LpResult& result,
                       const std::string& folder, const OutputOptions& options) {
  write_result(program, result, folder,
               extra_files(program, result, options.report, options.geojson));
}

}  // namespace bdd
