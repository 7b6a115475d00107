// The whole public API, but for bdd/eigen.hpp.
#pragma once

#include "bdd/batch.hpp"
#include "bdd/devices.hpp"
#include "bdd/error.hpp"
#include "bdd/generate.hpp"
#include "bdd/io.hpp"
#include "bdd/linear_program.hpp"
#include "bdd/options.hpp"
#include "bdd/partition.hpp"
#include "bdd/problem.hpp"
#include "bdd/report.hpp"
#include "bdd/result.hpp"
#include "bdd/solve.hpp"
