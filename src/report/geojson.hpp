#pragma once

#include <functional>

#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "src/base/parallel_text.hpp"

namespace bdd::report {

// Writes each file to the sink that open(name) gives. There are none if the sites have no places.
void write_geojson(const TransportProblem& problem, const TransportResult& result, int threads,
                   const std::function<TextSink(const char*)>& open);

}  // namespace bdd::report
