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

}  // namespace bdd
