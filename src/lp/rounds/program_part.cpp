#include "src/lp/rounds/program_part.hpp"

#include <optional>

#include "src/decompose/exchange.hpp"
#include "src/model/options.hpp"

namespace bdd::lp {
namespace {

class ProgramPart final : public RankPart {
 public:
  ProgramPart(Message& description, Ranks& ranks)
      : ranks_(ranks),
        device_(description, ranks),
        tuning_(description.take<Tuning>()),
        peers_(ranks),
        blocks_(model_, tuning_, device_.device, threads_of(device_.options)) {}

  Message obey(Order order, Message& details) override {
    switch (order) {
      case Order::hold_pieces:
        hold(details);
        return {};
      case Order::restart:
        return restart(details);
      case Order::take_round:
        blocks_.shard().advance(details.take<Round>());
        ranks_.count_as_round([&] { exchange(blocks_.shard()); });
        return {};
      case Order::squared_change:
        return Message::of(blocks_.squared_change());
      case Order::read:
        return report(point_.values, point_.prices, blocks_.read(point_));
      case Order::note_moves:
        return report(scaling_.columns.moves, scaling_.rows.moves,
                      std::array{blocks_.note_moves(true, scaling_.columns),
                                 blocks_.note_moves(false, scaling_.rows)});
      case Order::drift: {
        Point drift = point_;
        blocks_.placement().drift(point_, drift);
        return report(drift.values, drift.prices);
      }
      default:
        throw Error("internal error: an order that is not for an LP");
    }
  }

 private:
  struct Lines {
    std::vector<std::uint32_t> in_whole;  // Their numbers on rank 0.
    std::vector<std::uint8_t> works;
    std::vector<std::uint32_t> reported;

    std::vector<std::uint32_t> take_working(Message& message) {
      auto working = message.take<std::vector<std::uint32_t>>();
      works.assign(in_whole.size(), 0);
      for (const std::uint32_t line : working) works[line] = 1;
      return working;
    }
  };

  void hold(Message& message) {
    SparseMatrix& matrix = model_.matrix;
    std::uint32_t pieces = 0;
    Labels of_column, of_row;
    message.take_into(matrix.starts, matrix.indices, matrix.values, model_.lower, model_.upper,
                      model_.quadratic, model_.row_lower, model_.row_upper, columns_.in_whole,
                      rows_.in_whole, scaling_.columns.factors, scaling_.rows.factors, pieces,
                      of_column, of_row);
    message = {};
    matrix.rows = static_cast<std::uint32_t>(of_row.size());
    pieces_.emplace(pieces, of_column, std::move(of_row));
    for (Reaches* reaches : {&scaling_.columns, &scaling_.rows}) {
      reaches->weights.assign(reaches->factors.size(), 1);
      reaches->moves.resize(reaches->factors.size());
    }
    point_.values.resize(matrix.columns());
    pricing_.reduced_costs.resize(matrix.columns());
    point_.prices.resize(matrix.rows);
    pricing_.rows.resize(matrix.rows);
  }

  Message restart(Message& message) {
    peers_.set_count(message.take<int>());
    Cut cut{columns_.works, rows_.works, *pieces_, {}, &peers_};
    bool lockstep = true;
    message.take_into(cut.block_starts, lockstep, scaling_.columns.typical, scaling_.rows.typical);
    const std::vector<std::uint32_t> columns = columns_.take_working(message);
    const std::vector<std::uint32_t> rows = rows_.take_working(message);
    message.take_back(columns, scaling_.columns.weights);
    message.take_back(columns, point_.values);
    message.take_back(columns, pricing_.reduced_costs);
    message.take_back(rows, scaling_.rows.weights);
    message.take_back(rows, point_.prices);
    message.take_back(rows, pricing_.rows);
    message = {};
    const Extent extent = blocks_.restart({point_, pricing_, scaling_, std::move(cut), lockstep});
    columns_.reported = blocks_.placement().lines(true);
    rows_.reported = blocks_.placement().lines(false);
    return report(columns_.in_whole, rows_.in_whole, extent);
  }

  template <class Item, class... Sums>
  Message report(const std::vector<Item>& by_column, const std::vector<Item>& by_row,
                 const Sums&... sums) const {
    Message message;
    message.bytes.reserve(sizeof(Item) * (columns_.reported.size() + rows_.reported.size()) +
                          ((4 * Message::kWord) + ... + sizeof(Sums)));
    message.put_picked(by_column, columns_.reported);
    message.put_picked(by_row, rows_.reported);
    message.put(sums...);
    return message;
  }

  Ranks& ranks_;
  RankDevice device_;
  Tuning tuning_;
  RankPeers peers_;
  LinearProgram model_;
  Lines columns_, rows_;
  std::optional<Pieces> pieces_;
  Scaling scaling_;
  Point point_;
  Pricing pricing_;
  OwnBlocks blocks_;
};

}  // namespace

std::unique_ptr<RankPart> open_program_part(Message& description, Ranks& ranks) {
  return std::make_unique<ProgramPart>(description, ranks);
}

}  // namespace bdd::lp
