#include "src/lp/rounds/program_part.hpp"

namespace bdd::lp {
namespace {

// The columns, or the rows, of the pieces that a rank holds. There they are numbered piece by
// piece, and the shared ones come last.
struct HeldLines {
  const Incidence& members;
  const std::vector<std::uint32_t>& shared;
  std::uint32_t first_piece, end_piece;

  std::vector<std::uint32_t> all() const {
    std::vector<std::uint32_t> lines(members.of(first_piece).begin(),
                                     members.of(end_piece - 1).end());
    lines.insert(lines.end(), shared.begin(), shared.end());
    return lines;
  }

  Labels labels() const {
    Labels of_line;
    for (std::uint32_t piece = first_piece; piece < end_piece; ++piece)
      of_line.resize(of_line.size() + members.of(piece).size(), piece - first_piece);
    of_line.resize(of_line.size() + shared.size(), kShared);
    return of_line;
  }

  // Puts that rank's numbers of those that work in the cut, and returns the model's.
  std::vector<std::uint32_t> put_working(const Cut& cut, const std::vector<std::uint8_t>& works,
                                         Message& message) const {
    const std::uint64_t base = members.starts[first_piece],
                        first = members.starts[cut.block_starts.front()],
                        end = members.starts[cut.block_starts.back()];
    std::vector<std::uint32_t> theirs(end - first + shared.size()), ours(theirs.size());
    std::size_t count = 0;
    const auto consider = [&](std::uint64_t position, std::uint32_t line) {
      theirs[count] = static_cast<std::uint32_t>(position - base);
      ours[count] = line;
      count += works[line];
    };
    for (std::uint64_t at = first; at < end; ++at) consider(at, members.rows[at]);
    for (std::size_t k = 0; k < shared.size(); ++k)
      consider(members.starts[end_piece] + k, shared[k]);
    message.put_list(theirs.data(), count);
    ours.resize(count);
    return ours;
  }
};

}  // namespace

// The cuts move with the working set, so it gets some more pieces than it needs now.
void FarPart::hold(const LinearProgram& model, const Placement::Input& input) {
  constexpr std::uint32_t kPiecesForASpareOne = 8;
  const Pieces& pieces = input.cut.pieces;
  const std::uint32_t first = input.cut.block_starts.front(), end = input.cut.block_starts.back();
  if (first >= first_piece_ && end <= end_piece_) return;
  const std::uint32_t spare = divide_up(end - first, kPiecesForASpareOne);
  first_piece_ = first - std::min(first, spare);
  end_piece_ = std::min(end + spare, pieces.count());
  const HeldLines held_columns{pieces.columns, pieces.shared_columns, first_piece_, end_piece_},
      held_rows{pieces.rows, pieces.shared_rows, first_piece_, end_piece_};
  const std::vector<std::uint32_t> columns = held_columns.all(), rows = held_rows.all();
  const LinearProgram part = restricted(model, rows, columns);
  parts_.ranks.send(
      rank_,
      parts_.order(Order::hold_pieces, part.matrix.starts, part.matrix.indices, part.matrix.values,
                   part.lower, part.upper, part.quadratic, part.row_lower, part.row_upper, columns,
                   rows, picked(input.scaling.columns.factors, columns),
                   picked(input.scaling.rows.factors, rows), end_piece_ - first_piece_,
                   held_columns.labels(), held_rows.labels()));
  parts_.ranks.flush();
}

void FarPart::restart(const LinearProgram& model, const Placement::Input& input, int ranks) {
  hold(model, input);
  const Cut& cut = input.cut;
  const Scaling& scaling = input.scaling;
  std::vector<std::uint32_t> block_starts = cut.block_starts;
  for (std::uint32_t& piece : block_starts) piece -= first_piece_;
  Message message = parts_.order(Order::restart, ranks, block_starts, input.lockstep,
                                 scaling.columns.typical, scaling.rows.typical);
  const std::vector<std::uint32_t> columns =
      HeldLines{cut.pieces.columns, cut.pieces.shared_columns, first_piece_, end_piece_}
          .put_working(cut, cut.working_columns, message);
  const std::vector<std::uint32_t> rows =
      HeldLines{cut.pieces.rows, cut.pieces.shared_rows, first_piece_, end_piece_}.put_working(
          cut, cut.working_rows, message);
  constexpr std::size_t kMostBytesOfALine = 32;
  message.bytes.reserve(message.bytes.size() + kMostBytesOfALine * (columns.size() + rows.size()));
  message.put_picked(scaling.columns.weights, columns);
  message.put_picked(input.anchor.values, columns);
  message.put_picked(input.pricing.reduced_costs, columns);
  message.put_picked(scaling.rows.weights, rows);
  message.put_picked(input.anchor.prices, rows);
  message.put_picked(input.pricing.rows, rows);
  parts_.ranks.send(rank_, std::move(message));
}

Extent FarPart::extent() {
  Message message = reply();
  message.take_into(columns_, rows_);
  return message.take<Extent>();
}

Distance FarPart::read(Point& point) const {
  Message message = reply();
  message.take_back(columns_, point.values);
  message.take_back(rows_, point.prices);
  return message.take<Distance>();
}

void FarPart::drift(Point& drift) const {
  Message message = reply();
  message.take_back(columns_, drift.values);
  message.take_back(rows_, drift.prices);
}

std::array<Moves, 2> FarPart::note_moves(Scaling& scaling) const {
  Message message = reply();
  message.take_back(columns_, scaling.columns.moves);
  message.take_back(rows_, scaling.rows.moves);
  return message.take<std::array<Moves, 2>>();
}

}  // namespace bdd::lp
