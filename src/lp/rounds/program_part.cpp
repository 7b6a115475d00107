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
        peers_(ranks) {}

  Message obey(Order order, Message& details) override {
    if (order == Order::hold_pieces) {
      hold(details);
      return {};
    }
    LineState& state = blocks_->state();
    switch (order) {
      case Order::restart:
        return restart(details);
      case Order::take_round:
        blocks_->shard().advance(details.take<Round>());
        ranks_.count_as_round([&] { exchange(blocks_->shard()); });
        return {};
      case Order::squared_change:
        return Message::of(blocks_->squared_change());
      case Order::read:
        return report(placed_, state.point.values, state.point.prices, blocks_->read());
      case Order::price: {
        const auto scale = details.take<CostScale>();
        details.take_back(blocks_->pieces().shared.columns, state.point.values);
        details.take_back(blocks_->pieces().shared.rows, state.point.prices);
        return Message::of(blocks_->price(scale));
      }
      case Order::note_moves:
        return report(on_border_, state.scaling.columns.moves, state.scaling.rows.moves,
                      blocks_->note_moves());
      case Order::choose:
        return Message::of(blocks_->choose(details.take<UsualMoves>()));
      case Order::report_state: {
        PieceRange range, but_for;
        details.take_into(range, but_for);
        Message message;
        state.put(blocks_->pieces().lines_of(range, but_for), message);
        return message;
      }
      case Order::drift: {
        Point drift = state.point;
        blocks_->placement().drift(state.point, drift);
        return report(placed_, drift.values, drift.prices);
      }
      default:
        throw Error("internal error: an order that is not for an LP");
    }
  }

 private:
  void hold(Message& message) {
    blocks_.reset();
    SparseMatrix& matrix = model_.matrix;
    std::vector<float> column_factors, row_factors;
    std::uint32_t pieces = 0;
    Labels of_column, of_row;
    message.take_into(matrix.starts, matrix.indices, matrix.values, model_.lower, model_.upper,
                      model_.quadratic, model_.row_lower, model_.row_upper, in_whole_.columns,
                      in_whole_.rows, column_factors, row_factors, pieces, of_column, of_row);
    message = {};
    matrix.rows = static_cast<std::uint32_t>(of_row.size());
    model_.cost.resize(matrix.columns());
    blocks_.emplace(model_, Pieces(pieces, of_column, std::move(of_row)),
                    Scaling{Reaches(std::move(column_factors)), Reaches(std::move(row_factors))},
                    Point{std::vector<double>(matrix.columns()), std::vector<double>(matrix.rows)},
                    tuning_, device_.device, threads_of(device_.options));
  }

  Message restart(Message& message) {
    peers_.set_count(message.take<int>());
    LineState& state = blocks_->state();
    const Pieces& pieces = blocks_->pieces();
    std::vector<std::uint32_t> block_starts;
    PieceRange kept;
    bool lockstep = true;
    message.take_into(block_starts, kept, lockstep, state.scaling.columns.typical,
                      state.scaling.rows.typical, state.working_set.progress);
    for (const LineLists& lines : {pieces.lines_of(range_of(block_starts), kept), pieces.shared}) {
      message.take_back(lines.columns, model_.cost);
      state.take(lines, message);
    }
    message = {};
    blocks_->take_charge(range_of(block_starts), false);
    const Extent extent = blocks_->restart(block_starts, lockstep, &peers_);
    placed_ = blocks_->placement().lines();
    on_border_ = blocks_->placement().border_lines();
    return report(placed_, in_whole_.columns, in_whole_.rows,
                  picked(in_whole_.columns, on_border_.columns),
                  picked(in_whole_.rows, on_border_.rows), extent);
  }

  template <class Item, class... Rest>
  static Message report(const LineLists& lines, const std::vector<Item>& by_column,
                        const std::vector<Item>& by_row, const Rest&... rest) {
    Message message;
    message.bytes.reserve(sizeof(Item) * (lines.columns.size() + lines.rows.size()) +
                          ((4 * Message::kWord) + ... + sizeof(Rest)));
    message.put_picked(by_column, lines.columns);
    message.put_picked(by_row, lines.rows);
    message.put(rest...);
    return message;
  }

  Ranks& ranks_;
  RankDevice device_;
  Tuning tuning_;
  RankPeers peers_;
  LinearProgram model_;
  LineLists in_whole_;  // The lines' numbers on rank 0.
  LineLists placed_, on_border_;
  std::optional<OwnBlocks> blocks_;
};

}  // namespace

std::unique_ptr<RankPart> open_program_part(Message& description, Ranks& ranks) {
  return std::make_unique<ProgramPart>(description, ranks);
}

}  // namespace bdd::lp
