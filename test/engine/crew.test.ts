import { setImmediate as turn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { createBoard } from '../../native-layout/board.js';
import { Crew } from '../../src/engine/crew.js';

/** A crew whose epochs end when the test says so, and whose helpers never come back. */
function crewOf(threads) {
  const helpers = new Map();
  const crew = new Crew(createBoard(1, 2), threads, (thread, isWanted) => {
    helpers.set(thread, isWanted);
    return new Promise(() => {});
  });
  const begin = (island, forks = false) => {
    const epoch = {};
    const send = (thread) => new Promise((end, fail) => Object.assign(epoch, { thread, end, fail }));
    crew.run(island, forks, send).catch(() => {});
    return epoch;
  };
  const helping = () => [...helpers].filter(([, isWanted]) => isWanted[0] === 1).map(([thread]) => thread);
  return { crew, begin, helping };
}

it('an island comes back to its thread, and a new one takes a thread that has none', async () => {
  const { begin } = crewOf(3);
  const first = [begin(0), begin(1)];
  for (const epoch of first) epoch.end();
  await turn();
  expect([begin(2), begin(1), begin(0)].map(({ thread }) => thread)).toEqual([2, first[1].thread, first[0].thread]);
});

it('epochs that find no thread take the next free ones in their order, after a failure too', async () => {
  const { begin } = crewOf(2);
  const epochs = [0, 1, 2, 3].map((island) => begin(island));
  epochs[1].fail(new Error('gone'));
  await turn();
  expect(epochs.map(({ thread }) => thread)).toEqual([0, 1, 1, undefined]);
  epochs[0].end();
  await turn();
  expect(epochs[3].thread).toBe(0);
});

it('threads without an epoch help once an island forks, and only the one that is needed is called back', async () => {
  const { begin, helping } = crewOf(4);
  begin(0);
  await turn();
  expect(helping()).toEqual([]);
  begin(1, true);
  await turn();
  expect(helping()).toEqual([2, 3]);
  expect(begin(2).thread).toBe(2);
  expect(helping()).toEqual([3]);
});

it('a helper that is stuck in a lane does not hold up the end of a search', async () => {
  const { crew, begin, helping } = crewOf(2);
  begin(0, true);
  await turn();
  expect(await crew.dismiss(1)).toEqual([]);
  expect(helping()).toEqual([]);
});
