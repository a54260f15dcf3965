#include "runner/cli/command.hpp"

int main(int argc, char** argv) { return pexsbm::run_program({argv + 1, argv + argc}); }
