#include "bdd/devices.hpp"

#include <fmt/format.h>

#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"

namespace bdd::cli {
namespace {

class ListDevices final : public Command {
  Usage usage() override {
    return {"devices",
            "List the CPU and the GPUs",
            "",
            {switch_option("self-test",
                           "Compare each one's kernels and a solve with the plain CPU code",
                           self_test_)}};
  }

  ExitCode run(const Invocation& call) override {
    const Devices devices = list_devices();
    text_ =
        fmt::format("cpu     {} threads, {} kernels\n", devices.cpu_threads, devices.cpu_kernels);
    Json json{{"cpu", {{"threads", devices.cpu_threads}, {"kernels", devices.cpu_kernels}}},
              {"gpus", Json::array()},
              {"problem", text_or_null(devices.problem)}};
    json["cpu"]["checks"] = check("cpu");
    for (const Gpu& gpu : devices.gpus) {
      text_ += fmt::format("cuda:{}  {}, sm_{}, {} multiprocessors, {:.1f} GB, {} kB shared{}{}\n",
                           gpu.index, gpu.name, gpu.generation, gpu.multiprocessors,
                           static_cast<double>(gpu.memory) / 1e9, gpu.shared_memory / 1000,
                           gpu.problem.empty() ? "" : "; cannot be used: ", gpu.problem);
      json["gpus"].push_back(
          {{"index", gpu.index},
           {"name", gpu.name},
           {"generation", gpu.generation},
           {"multiprocessors", gpu.multiprocessors},
           {"memory", gpu.memory},
           {"shared_memory", gpu.shared_memory},
           {"emulated", gpu.emulated},
           {"problem", text_or_null(gpu.problem)},
           {"checks", gpu.problem.empty() ? check(std::to_string(gpu.index)) : Json()}});
    }
    if (!devices.problem.empty()) {
      text_ += fmt::format("no GPU{}: {}\n", self_test_ ? " was tested" : "", devices.problem);
    }
    json["passed"] = self_test_ ? Json(passed_) : Json();
    print_result(call.json ? to_text(json) : text_);
    return passed_ ? kSuccess : kFailure;
  }

  Json check(const std::string& device) {
    Json checks;
    if (!self_test_) return checks;
    for (const auto& [name, failure] : self_test(device)) {
      passed_ = passed_ && failure.empty();
      text_ += failure.empty() ? fmt::format("  passed  {}\n", name)
                               : fmt::format("  FAILED  {}: {}\n", name, failure);
      checks.push_back({{"name", name}, {"failure", text_or_null(failure)}});
    }
    return checks;
  }

  bool self_test_ = false, passed_ = true;
  std::string text_;
};

}  // namespace

std::unique_ptr<Command> devices_command() { return std::make_unique<ListDevices>(); }

}  // namespace bdd::cli
