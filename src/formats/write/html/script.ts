/** What runs in the browser. `enliven` is sent as its own source, so it may use nothing from outside of itself. */

type Corners = [x: number, y: number, width: number, height: number];

/** One cut, in the coordinates of its scene. */
export type Frame = [panel: Corners, path: Corners, caption: string];

export function enliven(): void {
  const all = <Kind extends Element>(selector: string, root: ParentNode = document): Kind[] => [
    ...root.querySelectorAll<Kind>(selector),
  ];

  let chosen: string | undefined;
  function choose(piece: string | undefined): void {
    for (const element of all('.chosen')) element.classList.remove('chosen');
    chosen = piece === chosen ? undefined : piece;
    document.body.classList.toggle('choosing', chosen !== undefined);
    for (const element of all(`[data-piece="${chosen}"]`)) element.classList.add('chosen');
  }

  const films = new Map<HTMLElement, Frame[]>();

  /** Shows cut number `step` of a layout, or with 0 the plain drawing. */
  function showCut(layout: HTMLElement, step: number): void {
    if (!films.has(layout)) films.set(layout, JSON.parse(layout.dataset.cuts!));
    const frames = films.get(layout)!;
    const slider = layout.querySelector('input')!;
    slider.valueAsNumber = step;
    const current = slider.valueAsNumber - 1;
    const [panel, path, caption] = frames[current] ?? [];
    layout.querySelector('output')!.textContent = caption ?? 'Step through the cuts';
    layout.classList.toggle('stepping', current >= 0);
    for (const overlay of all<SVGElement>('.overlay', layout)) {
      const [left, top, scale, width, height] = overlay.dataset.view!.split(' ').map(Number);
      const at = (x: number, y: number): string => `${(x - left) * scale} ${(y - top) * scale}`;
      const stroke = ([x, y, dx, dy]: Corners): string => `M${at(x, y)}L${at(x + dx, y + dy)}`;
      const outline = ([x, y, dx, dy]: Corners): string =>
        `M${at(x, y)}L${at(x + dx, y)}L${at(x + dx, y + dy)}L${at(x, y + dy)}Z`;
      const done = frames.slice(0, Math.max(0, current)).map((frame) => stroke(frame[1]));
      const shapes = panel ? [`M0 0H${width}V${height}H0Z${outline(panel)}`, done.join(''), stroke(path)] : [];
      all('path', overlay).forEach((element, index) => element.setAttribute('d', shapes[index] ?? ''));
    }
    const rows = all<HTMLElement>('[data-cut]', layout);
    const row = rows.findLast(({ dataset }) => Number(dataset.cut) <= current);
    for (const each of rows) each.classList.toggle('current', each === row);
  }

  document.addEventListener('click', ({ target }) => {
    if (!(target instanceof Element) || target.closest('a, input')) return;
    const layout = target.closest<HTMLElement>('.layout');
    const { piece, cut, move } = target.closest<HTMLElement>('[data-piece], [data-cut], [data-move]')?.dataset ?? {};
    if (layout && move) return showCut(layout, layout.querySelector('input')!.valueAsNumber + Number(move));
    if (layout && cut) showCut(layout, Number(cut) + 1);
    else choose(piece);
    if (!target.closest('tr')) return;
    const drawn = cut ? layout?.querySelector('figure') : (layout ?? document).querySelector('rect.chosen');
    drawn?.scrollIntoView({ block: layout ? 'nearest' : 'center' });
  });
  document.addEventListener('input', ({ target }) => {
    if (target instanceof HTMLInputElement) showCut(target.closest('.layout')!, target.valueAsNumber);
  });
  document.addEventListener('keydown', ({ key, target }) => {
    if (key === 'Escape') choose(undefined);
    if (key === 'Enter' && target instanceof HTMLTableRowElement) target.click();
  });
  document.body.classList.add('live');
}
