#include "src/cli/program.hpp"

int main(int argc, char** argv) { return bdd::cli::run_program(argc, argv); }
