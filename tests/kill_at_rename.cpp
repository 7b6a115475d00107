// Loaded into the program by a test, to kill it just before its n-th rename.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

extern "C" {

int renameat2(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) {
  static long renames = 0;
  const char* fatal = std::getenv("KILL_AT_RENAME");
  if (fatal != nullptr && ++renames == std::strtol(fatal, nullptr, 10)) std::raise(SIGKILL);
  return static_cast<int>(syscall(SYS_renameat2, from_folder, from, to_folder, to, flags));
}

int renameat(int from_folder, const char* from, int to_folder, const char* to) {
  return renameat2(from_folder, from, to_folder, to, 0);
}

int rename(const char* from, const char* to) { return renameat2(AT_FDCWD, from, AT_FDCWD, to, 0); }
}
