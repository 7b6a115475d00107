#include "src/lp/rounds/program_part.hpp"

namespace bdd::lp {
namespace {

// The columns, or the rows, that a rank holds. They keep their order, and so sums keep their bits.
struct HeldLines {
  HeldLines(const Incidence& members, const std::vector<std::uint32_t>& shared, PieceRange range) {
    constexpr std::uint32_t kNotHeld = kShared - 1;
    Labels of_line(members.rows.size() + shared.size(), kNotHeld);
    for (std::uint32_t piece = range.first; piece < range.end; ++piece) {
      for (const std::uint32_t line : members.of(piece)) of_line[line] = piece;
    }
    for (const std::uint32_t line : shared) of_line[line] = kShared;
    for (std::uint32_t line = 0; line < of_line.size(); ++line) {
      if (of_line[line] != kNotHeld) lines.push_back(line);
    }
    labels = picked(of_line, lines);
  }

  std::vector<std::uint32_t> lines;
  Labels labels;
};

}  // namespace

// The cuts move with the working set, so it gets some more pieces than it needs now.
void FarPart::hold(PieceRange needed) {
  constexpr std::uint32_t kPiecesForASpareOne = 8;
  const std::uint32_t spare = divide_up(needed.end - needed.first, kPiecesForASpareOne);
  held_ = {needed.first - std::min(needed.first, spare),
           std::min(needed.end + spare, pieces_.count())};
  const HeldLines columns(pieces_.columns, pieces_.shared.columns, held_),
      rows(pieces_.rows, pieces_.shared.rows, held_);
  const LinearProgram part = restricted(model_, rows.lines, columns.lines);
  Message message =
      parts_.order(Order::hold_pieces, part.matrix.starts, part.matrix.indices, part.matrix.values,
                   part.lower, part.upper, part.quadratic, part.row_lower, part.row_upper,
                   columns.lines, rows.lines, picked(state_.scaling.columns.factors, columns.lines),
                   picked(state_.scaling.rows.factors, rows.lines), pieces_.count(), columns.labels,
                   rows.labels);
  parts_.ranks.send(rank_, std::move(message));
  parts_.ranks.flush();
}

void FarPart::fetch_state(PieceRange but_for) {
  if (in_charge_.first == in_charge_.end || but_for.covers(in_charge_)) return;
  parts_.ranks.send(rank_, parts_.order(Order::report_state, in_charge_, but_for));
  Message message = reply();
  state_.take(pieces_.lines_of(in_charge_, but_for), message);
}

void FarPart::keep_only(PieceRange next) {
  const PieceRange kept = held_.covers(next) ? in_charge_.within(next) : PieceRange{};
  fetch_state(kept);
  in_charge_ = kept;
}

void FarPart::restart(const std::vector<std::uint32_t>& block_starts, bool lockstep, int ranks) {
  const PieceRange next = range_of(block_starts), kept = std::exchange(in_charge_, next);
  if (!held_.covers(next)) hold(next);
  Message message = parts_.order(Order::restart, ranks, block_starts, kept, lockstep,
                                 state_.scaling.columns.typical, state_.scaling.rows.typical,
                                 state_.working_set.progress);
  for (const LineLists& lines : {pieces_.lines_of(next, kept), pieces_.shared}) {
    constexpr std::size_t kMostBytesOfALine = 40;
    message.bytes.reserve(message.bytes.size() +
                          kMostBytesOfALine * (lines.columns.size() + lines.rows.size()));
    message.put_picked(model_.cost, lines.columns);
    state_.put(lines, message);
  }
  parts_.ranks.send(rank_, std::move(message));
  parts_.ranks.flush();
}

Extent FarPart::extent() {
  Message message = reply();
  message.take_into(placed_.columns, placed_.rows, on_border_.columns, on_border_.rows);
  return message.take<Extent>();
}

Distance FarPart::read() const {
  Message message = reply();
  message.take_back(placed_.columns, state_.point.values);
  message.take_back(placed_.rows, state_.point.prices);
  return message.take<Distance>();
}

void FarPart::drift(Point& drift) const {
  Message message = reply();
  message.take_back(placed_.columns, drift.values);
  message.take_back(placed_.rows, drift.prices);
}

std::array<Moves, 2> FarPart::note_moves() const {
  Message message = reply();
  message.take_back(on_border_.columns, state_.scaling.columns.moves);
  message.take_back(on_border_.rows, state_.scaling.rows.moves);
  return message.take<std::array<Moves, 2>>();
}

}  // namespace bdd::lp
