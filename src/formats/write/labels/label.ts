/** What one label says, set as large as its room allows. */
import { type Job, mayRotate, type Piece } from '../../../model/job.js';
import {
  type Box,
  centred,
  centreOf,
  grainArrow,
  line,
  type Mark,
  padded,
  sideOf,
  type StyleName,
  STYLES,
  text,
} from '../drawing/marks.js';
import { sideOfEdge } from '../drawing/scene.js';
import { BOLD_WIDTH, shorten, widthOf, wrap } from '../drawing/text.js';
import { bandsOf, describeBand, edgesByBand } from '../report/bands.js';
import { formatAmount, notesLineOf, pieceNumber, shown, withUnit } from '../report/names.js';
import { formatDimensions } from '../size.js';
import type { Copy } from './order.js';

/** In points. Printers miss a label's edge by a millimetre or two. */
const MARGIN = { least: 5, share: 0.075 };
const TYPE = { smallest: 5, largest: 12, step: 0.25 };
const LEADING = 1.17;
/** The name and the size are this much larger than the rest. */
const EMPHASIS = 1.35;
/** In ems: the sketch of the piece, in the top right corner. */
const SKETCH = { width: 4.6, height: 2.9, gap: 0.6 };
/** In ems. */
const SHORTEST_LINE = 19;

interface Paragraph {
  content: string;
  style: StyleName;
  /** It stands beside the sketch. */
  isHead?: boolean;
}

function paragraphsOf(job: Job, row: number): Paragraph[] {
  const piece = job.pieces[row];
  const facts = [
    shown(piece.material),
    !mayRotate(job, piece) && 'grain along length',
    piece.stack && `stack ${shown(piece.stack)}`,
  ];
  const details = [
    facts.filter(Boolean).join(' · '),
    edgesByBand(job, piece)
      .map(([edges, band]) => `${edges}: ${describeBand(job, band)}`)
      .join(' · '),
    notesLineOf(piece),
  ];
  return [
    { content: `${pieceNumber(row)} ${shown(piece.id)}`.trim(), style: 'black', isHead: true },
    { content: withUnit(job, formatDimensions(piece, job.unit)), style: 'black', isHead: true },
    ...details.filter(Boolean).map((content): Paragraph => ({ content, style: 'plain' })),
  ];
}

/** The piece with its length level, its bands and its grain. */
function sketchOf(job: Job, piece: Piece, room: Box): Mark[] {
  const ratio = Math.min(Math.max(piece.length / piece.width, 0.7), 2.6);
  const width = Math.min(room.width, room.height * ratio);
  const box = centred(room.x + room.width - width / 2, room.y + width / ratio / 2, width, width / ratio);
  const bands = bandsOf(job, piece).map(([edge]) => {
    const side = sideOf(box, sideOfEdge(edge));
    return line('banded', [side.x, side.y], [side.x + side.width, side.y + side.height]);
  });
  const arrow = mayRotate(job, piece)
    ? []
    : grainArrow('outline', centred(...centreOf(box), 0.65 * width, 0.16 * width));
  return [{ kind: 'box', style: 'outline', ...box }, ...bands, ...arrow];
}

export class Label {
  private readonly room: Box;
  private readonly bodies = new Map<number, { marks: Mark[]; size: number }>();

  constructor(
    private readonly job: Job,
    /** By piece. */
    private readonly copies: number[],
    width: number,
    height: number,
  ) {
    this.room = padded({ x: 0, y: 0, width, height }, -Math.max(MARGIN.least, MARGIN.share * Math.min(width, height)));
  }

  marksOf({ piece, copy, layout, sheet, isFromRoll }: Copy): Mark[] {
    if (!this.bodies.has(piece)) this.bodies.set(piece, this.bodyOf(piece));
    const { marks, size } = this.bodies.get(piece)!;
    const { x, y, width, height } = this.room;
    const source = isFromRoll ? `Roll · layout ${layout}` : `Sheet ${sheet} · layout ${layout}`;
    const place = `${source} · ${formatAmount(copy)} of ${formatAmount(this.copies[piece])}`;
    const type = Math.min(0.9 * size, width / widthOf(place));
    const spare = width / type - widthOf(place) - 1;
    const name = spare > 4 ? shorten(shown(this.job.name), spare) : '';
    const foot = { y: y + height, size: type };
    return [
      ...marks,
      text('plain', place, { ...foot, x }),
      text('plain', name, { ...foot, x: x + width, anchor: 'end' }),
    ];
  }

  /** The largest type at which all is said. Failing that, each paragraph is cut short at fewer and fewer lines. */
  private bodyOf(piece: number): { marks: Mark[]; size: number } {
    const paragraphs = paragraphsOf(this.job, piece);
    const largest = Math.max(TYPE.smallest, Math.min(TYPE.largest, this.room.width / SHORTEST_LINE));
    let [size, mostLines] = [largest, Math.ceil(this.room.height / TYPE.smallest)];
    for (;;) {
      const { marks, fits } = this.set(paragraphs, size, mostLines);
      const sketch = {
        x: this.room.x + this.room.width - SKETCH.width * size,
        y: this.room.y + 1,
        width: SKETCH.width * size - 1,
        height: SKETCH.height * size - 2,
      };
      if (fits || mostLines === 1)
        return { marks: [...marks, ...sketchOf(this.job, this.job.pieces[piece], sketch)], size };
      if (size > TYPE.smallest) size = Math.max(TYPE.smallest, size - TYPE.step);
      else mostLines--;
    }
  }

  private set(paragraphs: Paragraph[], size: number, mostLines: number): { marks: Mark[]; fits: boolean } {
    const { x, y, width, height } = this.room;
    const marks: Mark[] = [];
    let bottom = y;
    for (const [index, { content, style, isHead }] of paragraphs.entries()) {
      const room =
        (isHead ? width - (SKETCH.width + SKETCH.gap) * size : width) / (STYLES[style].bold ? BOLD_WIDTH : 1);
      // A size is never broken or cut short.
      const isSize = index === 1;
      const type = Math.min(isHead ? EMPHASIS * size : size, isSize ? room / widthOf(content) : Infinity);
      for (const each of isSize ? [content] : wrap(content, room / type, mostLines)) {
        marks.push(text(style, each, { x, y: bottom + 0.8 * type, size: type }));
        bottom += LEADING * type;
      }
      if (isSize) bottom = Math.max(bottom, y + (SKETCH.height + 0.2) * size);
    }
    return { marks, fits: bottom + 0.8 * size <= y + height };
  }
}
