// Comparing texts word by word, and merging two people's changes to one text.

const MOST_COMPARISONS = 4e6; // beyond this, all that differs counts as one change
const tokensOf = (text) => text.match(/\S+|\s/g) ?? [];
// Matching a word says more than matching a space, and a line's end keeps each line with its ink.
const worth = (token) => (token === " " ? 1 : 4);

/** The changes that turn `before` into `after`, in order. Each is `{ from, to, text }`, in `before`. */
export function changesBetween(before, after) {
  const [old, fresh] = [tokensOf(before), tokensOf(after)];
  while (old.length && old.at(-1) === fresh.at(-1)) for (const each of [old, fresh]) each.pop();
  let same = 0;
  while (same < old.length && old[same] === fresh[same]) same += 1;
  fresh.splice(0, same);
  let at = old.splice(0, same).join("").length;
  if (old.length * fresh.length > MOST_COMPARISONS)
    return [{ from: at, to: at + old.join("").length, text: fresh.join("") }];

  const best = commonWorth(old, fresh);
  const changes = [];
  let change = null;
  for (let i = 0, j = 0; i < old.length || j < fresh.length;) {
    if (old[i] === fresh[j]) {
      [at, i, j, change] = [at + old[i].length, i + 1, j + 1, null];
      continue;
    }
    if (!change) changes.push((change = { from: at, to: at, text: "" }));
    if (i === old.length || (j < fresh.length && best[i][j + 1] >= best[i + 1][j])) change.text += fresh[j++];
    else change.to = at += old[i++].length;
  }
  return changes;
}

/** The table of the longest common subsequence: what `old` from i and `fresh` from j can have in common. */
function commonWorth(old, fresh) {
  const best = Array.from({ length: old.length + 1 }, () => new Uint16Array(fresh.length + 1));
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = fresh.length - 1; j >= 0; j--) {
      best[i][j] =
        old[i] === fresh[j] ? best[i + 1][j + 1] + worth(old[i]) : Math.max(best[i + 1][j], best[i][j + 1]);
    }
  }
  return best;
}

const applied = (text, changes, offset = 0) =>
  changes.reduceRight(
    (result, change) =>
      result.slice(0, change.from - offset) + change.text + result.slice(change.to - offset),
    text,
  );

/** Both sets of changes to `base`. Where they meet and differ, that is a clash, and `winner`'s is taken. */
export function merged(base, mine, theirs, winner) {
  const changes = Object.entries({ mine, theirs })
    .flatMap(([side, text]) => changesBetween(base, text).map((change) => ({ ...change, side })))
    .sort((one, other) => one.from - other.from || one.to - other.to);
  const meetings = [];
  for (const change of changes) {
    const last = meetings.at(-1);
    if (last && (change.from < last.to || (change.from === last.from && change.to === last.to))) {
      last.changes.push(change);
      last.to = Math.max(last.to, change.to);
    } else meetings.push({ from: change.from, to: change.to, changes: [change] });
  }
  const clashes = [];
  const settled = meetings.map(({ from, to, changes }) => {
    if (changes.length === 1) return changes[0];
    const versionOf = (side) =>
      applied(
        base.slice(from, to),
        changes.filter((change) => change.side === side),
        from,
      );
    const versions = { mine: versionOf("mine"), theirs: versionOf("theirs") };
    if (versions.mine !== versions.theirs) clashes.push(versions);
    return { from, to, text: versions[winner ?? "mine"] };
  });
  return { text: applied(base, settled), clashes };
}
