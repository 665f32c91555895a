import { expect, it } from 'vitest';
import { notesOf, read, refusal } from '../files.js';

/** For each cell, whether a piece of 6 × 4 `turns`, is `held`, is `swapped` and held, or follows the `job`. */
async function turningsOf(header, cells, more = '') {
  const rows = cells.split(',').map((cell) => `6;4;${cell}${more && ';true'}`);
  const { pieces } = await read([`Length;Width;${header}${more}`, ...rows].join('\n'));
  const word = ({ length, rotate }) => (length === 4 ? 'swapped' : { true: 'turns', false: 'held' }[rotate]);
  return pieces.map((piece) => word(piece) ?? 'job').join();
}

it.each([
  ['Can Rotate (0 = No / 1 = Yes / 2 = Same As Material)', '0,1,2', 'held,turns,job'],
  ['orientationLock', 'n,l,w,', 'turns,held,swapped,job'],
  ['Material grained', 'true,false', 'held,turns'],
  ['Ignore grain direction', 'true,false', 'turns,held'],
  ['Grain', '↔,↕', 'held,held'],
  ['Yön', 'Boy,En', 'held,swapped'],
  ['Texture', 'ST9,ST12', 'job,job'],
  ['Venatura', 'Sì,No,trasversale', 'held,turns,swapped'],
  ['Sentido de la veta', 'A lo largo,A lo ancho,Sin veta', 'held,swapped,turns'],
  ['Usłojenie', 'wzdłuż,w poprzek,brak', 'held,swapped,turns'],
  ['Направление текстуры', 'Вдоль,Поперёк,Нет', 'held,swapped,turns'],
  ['DAMAR YÖNÜ', 'VAR,YOK,ENİNE,HAYIR', 'held,turns,swapped,turns'],
  ['纹理', '有,无,顺纹', 'held,turns,held'],
  ['可旋轉', '是,否,Ｙ,Ｎ', 'turns,held,turns,held'],
])('reads %s with %s', async (header, cells, turnings) => {
  expect(await turningsOf(header, cells)).toBe(turnings);
});

it("reads CutList Optimizer's v and h as two directions", async () => {
  expect(await turningsOf('Grain direction', 'v,h,', ';Enabled')).toBe('held,swapped,job');
});

it.each(
  `Yes,No Oui,Non Ja,Nein Sí,No Sì,No Sim,Não Ja,Nee Tak,Nie Ano,Ne Igen,Nem Da,Nu Да,Нет Так,Ні Да,Не Evet,Hayır 是,否
  כן,לא نعم,لا Có,Không بله,خیر WAHR,FALSCH ИСТИНА,ЛОЖЬ DOĞRU,YANLIŞ`.split(/\s+/),
)('reads %s as yes and no', async (cells) => {
  expect(await turningsOf('Rotate', cells)).toBe('turns,held');
  expect(await turningsOf('Grain', cells)).toBe('held,turns');
});

it.each([
  ['Grain', 'diagonal', /must be yes, no, length or width, not "diagonal"/],
  ['Grain', '?', /not "\?"/],
  ['Grain', '2', /not "2"/],
  ['Rotation', '90', /must be yes or no/],
  ['Grain', 'X,Y', /is "X", which is unclear beside "Y"/],
  ['Veta', 'L,T', /is "T", which is unclear beside "L"/],
  ['Rotate', '✓,x', /unclear/],
])('refuses %s with %s', async (header, cells, message) => {
  expect(await refusal(turningsOf(header, cells))).toMatch(message);
});

it('refuses an unknown column about grain where pieces may turn, and else warns of it', async () => {
  const list = 'Length;Width;Grain must match\n6;4;yes';
  expect(await refusal(read(list, { rotate: true }))).toMatch(/may tell which pieces can turn; give --column grain=3/);
  expect(await notesOf(list)).toMatch(/line 1, column 3: .* but none turns; give --column grain=3/);
});
