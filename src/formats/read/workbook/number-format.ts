/** What a cell's number format makes of its stored number: a date, a length in some unit, or another number. */
import { format, getFormatFromId, getFormatInfo, isValidFormat, type Token, tokenize } from 'numfmt';
import { tidy } from '../../../model/decimal.js';
import { quote } from '../../../model/errors.js';
import { parseLength, unitNamed, type WrittenUnit } from '../length.js';
import type { Cell } from '../list/table.js';

export type NumberFormat = (stored: number) => Cell;

export const DATE =
  'is a date, which a spreadsheet makes of entries such as 3/4 or 12.5; format the cell as a number and type it again';

/** Excel allows no longer code. */
const LONGEST_CODE = 255;
/** The built-in Thai dates, which the library lacks. */
const THAI_DATES = { first: 71, last: 81 };
/** `General`, as some programs write it in their own language. */
const GENERAL = /^(?:standard|G\/(?:標準|通用格式|표준))/i;
/** Some programs leave the quotes off a currency's code. */
const BARE_CURRENCY = /(?<=[0#] )(?:EUR|USD|GBP|CHF|PLN|SEK|NOK|DKK|CZK|HUF)\b(?!")/g;
/** How this number is shown tells what a format does to any. No rounding changes its order of magnitude. */
const PROBE = 1_234_567_890_123;
const SHOWN = /^(.*?)(\d(?:[\d,.'\s-]*\d)?)(E[+-]\d+)?(.*)$/is;
const COMPARISONS: Record<string, (number: number, limit: number) => boolean> = {
  '<': (number, limit) => number < limit,
  '<=': (number, limit) => number <= limit,
  '>': (number, limit) => number > limit,
  '>=': (number, limit) => number >= limit,
  '=': (number, limit) => number === limit,
  '<>': (number, limit) => number !== limit,
};

const asStored: NumberFormat = (stored) => stored;

/** Up to four formats in one, of which the first that `applies` shows a number. */
interface Section {
  applies?: (stored: number) => boolean;
  read: NumberFormat;
}

function doubtful(cause: (stored: number) => string): NumberFormat {
  return (stored) => ({ text: String(stored), fault: `${cause(stored)}; format the cell as a plain number` });
}

const notUnderstood = (code: string): NumberFormat =>
  doubtful(() => `has the number format ${quote(code)}, which is not understood`);

/** Without a digit, as with a weekday, its row could pass for a remark. */
const dateOf = (shown: string, stored: number): Cell => ({
  text: /\d/.test(shown) ? shown : String(stored),
  fault: DATE,
});

/** A thickness that is shown as 23/32 reads so in a material's name, unless that is rounded. */
function fractionOf(shown: string, amount: number, unit: WrittenUnit | undefined): Cell {
  if (shown.includes('/') && parseLength(shown)?.amount === amount) return { text: shown, amount, unit };
  return unit ? { text: `${amount} ${unit}`, amount, unit } : amount;
}

/** A part's number that is shown as 007 is named so. */
const paddedOf = (shown: string, amount: number): Cell =>
  shown.startsWith('0') && Number(shown) === amount ? { text: shown, amount } : amount;

function readingOf(code: string): NumberFormat {
  if (!isValidFormat(code)) return notUnderstood(code);
  const { isDate, isPercent, scale: thousands } = getFormatInfo(code);
  if (isDate) return (stored) => dateOf(format(code, stored).trim(), stored);
  const [, before = '', digits = '', exponent = '', after = ''] = SHOWN.exec(format(code, PROBE)) ?? [];
  const order = Math.round(Math.log10(Number(digits.replaceAll(/[^\d.]|\.(?=.*\.)/g, '') + exponent) / PROBE));
  // A word or a fixed number in place of the digits, such as `yes`, scales nothing.
  if (format(code, PROBE) === format(code, 2 * PROBE) || !Number.isFinite(order)) return asStored;
  const scale = Number(`1e${order}`);
  const unit = unitNamed(after.replace(/^\/\d+|^\s+0\/\d+/, '')) ?? unitNamed(before);
  // A literal point before three digits scales metres, but in millimetres it may be a thousands mark.
  if (scale !== 1 && (!unit || isPercent || (unit === 'mm' && scale !== thousands))) {
    return doubtful((stored) => `holds ${stored}, but shows ${quote(format(code, stored).trim())}`);
  }
  if (code.includes('?/') && scale === 1) return (stored) => fractionOf(format(code, stored).trim(), stored, unit);
  if (/^00+$/.test(code)) return (stored) => paddedOf(format(code, stored), stored);
  if (!unit) return asStored;
  return (stored) => ({ text: `${tidy(stored * scale)} ${unit}`, amount: tidy(stored * scale), unit });
}

function sectionOf(tokens: Token[]): Section {
  const isCondition = ({ type }: Token): boolean => type === 'CONDITION';
  const [, sign, limit] = /([<=>]+)(.*)\]/.exec(tokens.find(isCondition)?.raw ?? '') ?? [];
  const compare = COMPARISONS[sign];
  const code = tokens.map((token) => (isCondition(token) ? '' : token.raw)).join('');
  return { applies: compare && ((stored) => compare(stored, Number(limit))), read: readingOf(code) };
}

/** The sections for negative numbers and zero are passed over: no size is either, and zero is zero in any unit. */
export function numberFormatOf(code: string): NumberFormat {
  if (code.length > LONGEST_CODE) return notUnderstood(code);
  const groups: Token[][] = [[]];
  for (const token of tokenize(code.replace(GENERAL, 'General').replace(BARE_CURRENCY, '"$&"'))) {
    if (token.type === 'BREAK') groups.push([]);
    else groups.at(-1)!.push(token);
  }
  const sections = groups.map(sectionOf);
  return (stored) => (sections.find(({ applies }) => applies?.(stored) ?? true)?.read ?? asStored)(stored);
}

export function builtInCode(id: number): string {
  return id >= THAI_DATES.first && id <= THAI_DATES.last ? 'd/m/yyyy' : getFormatFromId(id);
}
