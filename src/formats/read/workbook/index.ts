/**
 * An `.xlsx` workbook → a table for each worksheet. The XML is streamed through a zip and a SAX library, because a
 * reader that builds whole worksheets in memory cannot keep the limits on a small file that unpacks to a huge one.
 */
import { causeOf, InputError, quote } from '../../../model/errors.js';
import { Allowance, type Table, someOf } from '../list/table.js';
import type { ReadOptions, Source } from '../reader.js';
import { Archive, isOn, type Relation } from './archive.js';
import { readSharedStrings } from './strings.js';
import { readStyles } from './styles.js';
import { readWorksheet } from './worksheet.js';

interface Tab {
  title: string;
  path: string;
  hidden: boolean;
}

interface Contents {
  tabs: Tab[];
  /** The results of its formulas were worked out, and are not left to the next program that opens it. */
  calculated: boolean;
  /** Its formulas were not worked out again after the last change. */
  stale: boolean;
}

type OnNote = ReadOptions['onNote'];

const SAVE_AS = 'choose File > Save As, and save it as .xlsx';
/** Other archives that hold spreadsheets, by a part that only they have. */
const OTHER_KINDS: readonly [part: string, cause: string][] = [
  ['META-INF/manifest.xml', `is an OpenDocument file, such as .ods; in LibreOffice or Excel ${SAVE_AS}`],
  ['xl/workbook.bin', `is a binary .xlsb workbook; in Excel or LibreOffice ${SAVE_AS}`],
  ['Index/Document.iwa', 'is an Apple document; in Numbers choose File > Export To > Excel'],
];
async function contentsOf(archive: Archive, path: string, relations: Relation[]): Promise<Contents> {
  const paths = new Map(relations.filter(({ type }) => type === 'worksheet').map((each) => [each.id, each.path]));
  const tabs = new Map<string, Tab>();
  let [calculated, stale] = [false, false];
  await archive.visit(path, {
    open(tag, attribute) {
      if (tag === 'calcPr') {
        const isOff = (name: string): boolean => !isOn(attribute(name) ?? '1');
        calculated = !isOn(attribute('fullCalcOnLoad')) && attribute('calcId') !== '0';
        stale = isOff('calcCompleted') || (attribute('calcMode') === 'manual' && isOff('calcOnSave'));
      }
      const found = tag === 'sheet' && paths.get(attribute('id') ?? '');
      if (!found) return;
      tabs.set(found, {
        title: attribute('name') ?? '',
        path: found,
        hidden: /hidden/i.test(attribute('state') ?? ''),
      });
    },
  });
  return { tabs: [...tabs.values()], calculated: calculated && !stale, stale };
}

function chooseTabs(name: string, tabs: Tab[], wanted: string | undefined, onNote: OnNote): Tab[] {
  if (wanted === undefined) {
    const titles = tabs.filter(({ hidden }) => hidden).map(({ title }) => quote(title));
    if (titles.length > 0) onNote?.(`hidden, and not read: worksheet${titles.length > 1 ? 's' : ''} ${someOf(titles)}`);
    return tabs.filter(({ hidden }) => !hidden);
  }
  const tab = tabs.find(({ title }) => title.toLowerCase() === wanted.toLowerCase()) ?? tabs[Number(wanted) - 1];
  if (tab) return [tab];
  throw new InputError(
    `${name}: has no worksheet ${quote(wanted)}, only ${tabs.map(({ title }) => quote(title)).join(', ')}`,
  );
}

async function readTables(source: Source, wanted: string | undefined, onNote: OnNote): Promise<Map<string, Table>> {
  const { name } = source;
  const archive = await Archive.open(source);
  const main = (await archive.relationsOf('')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (!archive.has(main) || !/workbook[^/]*\.xml$/i.test(main)) {
    const other = OTHER_KINDS.find(([part]) => archive.has(part))?.[1];
    throw new InputError(
      `${name}: ${other ?? 'is a zip archive, but no .xlsx workbook; save the list as .xlsx or CSV'}`,
    );
  }
  const relations = await archive.relationsOf(main);
  const { tabs, calculated, stale } = await contentsOf(archive, main, relations);
  if (stale) onNote?.('the workbook was saved without recalculating, so the results of its formulas may be old');
  const [stringsPath, stylesPath] = ['sharedStrings', 'styles'].map(
    (kind) => relations.find(({ type, path }) => type === kind && archive.has(path))?.path,
  );
  const strings = stringsPath ? await readSharedStrings(archive, stringsPath) : [];
  const styles = stylesPath ? await readStyles(archive, stylesPath) : [];
  const workbook = { archive, allowance: new Allowance(name), strings, styles, calculated };
  const tables = new Map<string, Table>();
  for (const { title, path } of chooseTabs(name, tabs, wanted, onNote)) {
    const contents = await readWorksheet(workbook, path);
    tables.set(title, { name: `${name}, worksheet ${quote(title)}`, kind: 'worksheet', ...contents });
  }
  return tables;
}

/** The visible worksheets by title, or only the one that is wanted, by title or number. */
export async function readWorkbook(source: Source, wanted?: string, onNote?: OnNote): Promise<Map<string, Table>> {
  try {
    return await readTables(source, wanted, onNote);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${source.name}: the workbook cannot be read: ${causeOf(error).slice(0, 120)}`);
  }
}
