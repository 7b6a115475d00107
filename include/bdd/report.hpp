// Results for people and for GIS programs. Pass them to `write_result` as extra files.
#pragma once

#include <string>
#include <vector>

#include "bdd/io.hpp"

namespace bdd {

/// One self-contained page that works offline.
std::string report_html(const TransportProblem& problem, const TransportResult& result);
std::string report_html(const LinearProgram& program, const LpResult& result);

/// by_demand.geojson, by_supply.geojson and flows.geojson; none if the sites have no places.
std::vector<ExtraFile> geojson_files(const TransportProblem& problem,
                                     const TransportResult& result);

/// What `--report` and `--geojson` add. A report brings the GeoJSON files along.
std::vector<ExtraFile> extra_files(const TransportProblem& problem, const TransportResult& result,
                                   bool report, bool geojson);
std::vector<ExtraFile> extra_files(const LinearProgram& program, const LpResult& result,
                                   bool report, bool geojson);

struct OutputOptions {
  bool report = false, geojson = false;
  int threads = 0;  ///< Zero for all that OpenMP has.
};

/// As `write_result` with `extra_files`, but it never holds the large files in memory.
void write_result_with(const TransportProblem& problem, const TransportResult& result,
                       const std::string& folder, const OutputOptions& options);
void write_result_with(const LinearProgram& program, const LpResult& result,
                       const std::string& folder, const OutputOptions& options);

}  // namespace bdd
