#include <mpi.h>
#include <omp.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <thread>

#include "src/cli/program.hpp"

namespace bdd {
namespace {

// An error in MPI itself ends all ranks, as is its default.
class MpiRanks final : public Ranks {
 public:
  MpiRanks(int& argc, char**& argv) {
    int thread_support = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &thread_support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm host = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &host);
    MPI_Comm_rank(host, &rank_on_host_);
    MPI_Comm_size(host, &count_on_host_);
    MPI_Comm_free(&host);
  }
  ~MpiRanks() override { MPI_Finalize(); }

  // Where ranks are not bound to cores of their own, each would start a thread on every core.
  void share_the_cores() const {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / count_on_host_;
    if (std::getenv("OMP_NUM_THREADS") == nullptr)
      omp_set_num_threads(std::clamp(share, 1, omp_get_max_threads()));
  }

 private:
  // MPI counts in 32 bits, so it is given words.
  void post(int to, Channel channel, std::vector<char> bytes) override {
    const std::size_t words = bytes.size() / Message::kWord;
    if (words > INT_MAX) throw InputError("a rank's part takes over 16 GB; use more ranks");
    const std::vector<char>& kept = leaving_.emplace_back(std::move(bytes));
    MPI_Isend(kept.data(), static_cast<int>(words), MPI_UINT64_T, to, channel, MPI_COMM_WORLD,
              &requests_.emplace_back());
  }

  bool all_have_left() override {
    int done = 0;
    MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUSES_IGNORE);
    if (done == 0) return false;
    requests_.clear();
    leaving_.clear();
    return true;
  }

  std::optional<Message> fetch(int from, Channel channel) override {
    int found = 0, words = 0;
    MPI_Status status;
    MPI_Iprobe(from == kAnyRank ? MPI_ANY_SOURCE : from, channel, MPI_COMM_WORLD, &found, &status);
    if (found == 0) return std::nullopt;
    MPI_Get_count(&status, MPI_UINT64_T, &words);
    Message message;
    message.sender = status.MPI_SOURCE;
    message.bytes.resize(Message::kWord * words);
    MPI_Recv(message.bytes.data(), words, MPI_UINT64_T, message.sender, channel, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

  int count_on_host_ = 1;
  std::vector<MPI_Request> requests_;
  std::vector<std::vector<char>> leaving_;
};

}  // namespace
}  // namespace bdd

int main(int argc, char** argv) {
  bdd::MpiRanks ranks(argc, argv);
  ranks.share_the_cores();
  const int code = bdd::cli::run_program(argc, argv, &ranks);
  ranks.part();
  return code;
}
