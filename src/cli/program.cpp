#include "src/cli/program.hpp"

#include <malloc.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <new>

#include "bdd/error.hpp"
#include "src/api/follow.hpp"
#include "src/cli/command.hpp"
#include "src/cli/console.hpp"
#include "src/cli/interrupt.hpp"

namespace bdd::cli {
namespace {

CLI::App* declare(CLI::App& app, const Usage& usage, Invocation& call) {
  CLI::App* parser = app.add_subcommand(usage.name, usage.summary);
  if (!usage.arguments.empty()) {
    parser->add_option("arguments", call.arguments, usage.arguments)->type_name("");
  }
  for (const Option& option : usage.options) {
    const std::string flag = (option.name == "output" ? "-o,--" : "--") + option.name;
    CLI::Option* added = nullptr;
    if (option.value_name.empty()) {
      added = parser->add_flag_callback(
          flag, [set = option.set] { set(""); }, option.help);
    } else {
      const auto take = [option](const CLI::results_t& values) {
        for (std::size_t k = 0; k < values.size(); ++k)
          (k == 0 ? option.set : option.add)(values[k]);
        return true;
      };
      added = parser->add_option(flag, take, option.help)->type_name(option.value_name);
      if (option.add) added->take_all();
    }
    if (!option.group.empty()) added->group(option.group);
  }
  parser->add_flag("--json", call.json, "Print one JSON object");
  parser->add_flag("-q,--quiet", call.quiet, "Log only warnings and errors");
  return parser;
}

int dispatch(int argc, char** argv, Ranks* ranks) {
  CLI::App app("Exact transportation problems by block dual decomposition", "bdd-gpu");
  app.set_version_flag("--version", "bdd-gpu " BDD_VERSION);
  app.require_subcommand(0, 1);
  Invocation call;
  call.ranks = ranks;
  std::vector<std::pair<CLI::App*, std::unique_ptr<Command>>> commands;
  for (const auto make :
       {solve_command, batch_command, import_command, generate_command, partition_command,
        verify_command, info_command, convert_command, devices_command, bench_command}) {
    std::unique_ptr<Command> command = make();
    CLI::App* parser = declare(app, command->usage(), call);
    commands.emplace_back(parser, std::move(command));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kSuccess : kBadInput;
  }
  for (const auto& [parser, command] : commands) {
    if (parser->parsed()) return command->run(call);
  }
  log_line(app.help());
  return kBadInput;
}

int fail(const char* cause, ExitCode code) {
  log_line(std::string("error: ") + cause);
  return code;
}

}  // namespace

int run_program(int argc, char** argv, Ranks* ranks) {
  // A file-size limit should be an error message, like a full disk.
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  // Each phase then reuses the last one's memory, instead of faulting fresh pages in.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  if (ranks != nullptr) ranks->interrupt = &interrupt_flag();
  if (ranks != nullptr && ranks->rank() > 0) {
    input_is_read();
    catch_interrupts();
    follow_rank_zero(*ranks, [&] { dispatch(argc, argv, ranks); });
    return kSuccess;
  }
  try {
    return dispatch(argc, argv, ranks);
  } catch (const InputError& error) {
    return fail(error.what(), kBadInput);
  } catch (const OutputError& error) {
    return fail(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", kFailure);
  } catch (const std::exception& error) {
    return fail(error.what(), kFailure);
  }
}

}  // namespace bdd::cli
