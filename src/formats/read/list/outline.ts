/** Follows a file's headings, to tell each row what they say of it: its board, its unit, or that it is no part. */
import type { WrittenUnit } from '../length.js';
import { hasWord, isWord, wordsIn } from '../words/index.js';
import { type Board, boardOfTitle, isForeignTitle } from './board.js';
import { unitDeclaredBy } from './heading.js';

/** What a table holds, if not parts. */
type Topic = 'notPanel' | 'stock' | 'overall';

export interface Titles {
  /** The nearest heading. */
  text?: string;
  /** Outermost first. */
  boards: Board[];
  topic?: Topic;
}

/** Markdown's headings have the levels 1 to 6. A caption stands above a table, and a divider between its rows. */
export const LEVELS = { worksheet: 0, caption: 7, divider: 8 } as const;

/** With more words, a line is a remark, which ends no section. */
const LONGEST_HEADING = 4;
const MOST_TITLES = 24;

interface Title {
  text: string;
  level: number;
  board?: Board;
  topic?: Topic;
  /** Rows have stood right under it. */
  isUsed?: boolean;
}

export function topicOf(title: string): Topic | undefined {
  const halves = title.replace(/^\d+[.)]\s/, '').split(/[,&+/(]|\s(?:and|und|et|y|и)\s/i);
  const isAbout = (kind: Topic | 'size'): boolean =>
    halves.some((half) => isWord(kind, half.replace(/\b(?:list|needed|required)\b/i, '')));
  if (halves.length > 1 && hasWord('part', title)) return undefined;
  if (isAbout('notPanel')) return 'notPanel';
  if (isAbout('stock')) return 'stock';
  return isAbout('size') || (wordsIn(title).length <= LONGEST_HEADING && hasWord('overall', title))
    ? 'overall'
    : undefined;
}

export class Outline {
  /** The last that a line has declared. */
  unit: WrittenUnit | undefined;
  private titles: Title[] = [];
  private current: Titles | undefined;
  /** Those of the last rows, until a Markdown heading ends their section. */
  private above: Titles | undefined;

  /** `loose` is the level of a line that is no Markdown heading. */
  add(line: string, loose: number, hasLevels = true): void {
    const [marks] = /^(?:#+|\/\/)?/.exec(line)!;
    const text = line.slice(marks.length).replaceAll(/^[\s=*_-]+|[\s=*_:：#-]{1,80}$/g, '');
    const level = hasLevels && marks.startsWith('#') ? Math.min(marks.length, LEVELS.caption - 1) : loose;
    const title: Title = { text, level, board: boardOfTitle(text), topic: topicOf(text) };
    this.unit = unitDeclaredBy(text) ?? this.unit;
    const isShort = wordsIn(text).length <= LONGEST_HEADING && !/[.!?]$|[:：=]/.test(text);
    if (level >= LEVELS.caption && !title.board && !isShort) return;
    if (this.isAside(title)) return;
    // Beside `18 mm MDF`, a heading such as `Halifax` is a board too.
    const sibling = this.titles.findLast((each) => each.level === level && (each.isUsed || level < LEVELS.caption));
    if (!title.board && !title.topic && isShort && sibling?.board?.isSole && isForeignTitle(text)) {
      title.board = { name: text, kinds: [], isSole: true };
    }
    if (level < LEVELS.caption) this.endSection();
    this.titles = [...this.titles.filter((each) => outlasts(each, title)).slice(-MOST_TITLES), title];
    this.current = undefined;
  }

  /** `Tolerance 2 mm`, right below `18 mm MDF`. */
  private isAside({ board, level }: Title): boolean {
    const last = this.titles.at(-1);
    const isVague = board !== undefined && !board.isSole && board.kinds.length === 0;
    return isVague && level >= LEVELS.caption && last?.board?.thickness !== undefined && !last.isUsed;
  }

  /** A board that is named below the last rows, and above no others, is theirs: `Cut these from 6 mm MDF.` */
  endSection(): void {
    const below = this.titles.find(
      ({ level, board, isUsed }) => level >= LEVELS.caption && !isUsed && board?.thickness,
    );
    if (below?.board!.name && this.above?.boards.length === 0) this.above.boards.push(below.board!);
    this.above = undefined;
  }

  /** A caption or a divider tells the topic of one table only. */
  endTable(): void {
    for (const title of this.titles) if (title.level >= LEVELS.caption) title.topic = undefined;
    this.current = undefined;
  }

  get topic(): Topic | undefined {
    return this.titles.findLast((title) => title.topic || title.board)?.topic;
  }

  /** For a row that stands here. */
  titlesOfRow(): Titles {
    if (this.current) return this.current;
    const boards = this.titles.flatMap(({ board }) => board ?? []);
    const innermost = this.titles.findLast(({ board }) => board);
    for (const title of this.titles) title.isUsed ||= !title.board || title === innermost;
    return (this.current = this.above = { text: this.titles.at(-1)?.text, boards, topic: this.topic });
  }
}

/** Whether an earlier title still holds below a later one. Loose lines with no rows between them hold together. */
function outlasts(earlier: Title, later: Title): boolean {
  if (later.level < LEVELS.caption || earlier.level < LEVELS.caption) return earlier.level < later.level;
  if (earlier.topic && !earlier.board) return false;
  if (!earlier.isUsed) return true;
  if (later.board) return false;
  return earlier.level < later.level || earlier.board?.isSole === true;
}
