/** The kinds of edge band that a job has, and how each is named and drawn. */
import { type Band, type Edge, EDGES, type Job, type Piece } from '../../../model/job.js';
import { formatSize } from '../size.js';
import { shown, withUnit } from './names.js';

const EDGE_NAMES: Record<Edge, string> = { length1: 'L1', length2: 'L2', width1: 'W1', width2: 'W2' };

/** The first three tell bands apart on a grey printer too. */
const BAND_LINES = [
  { style: 'band1', name: 'solid' },
  { style: 'band2', name: 'dashed' },
  { style: 'band3', name: 'dotted' },
  { style: 'band4', name: 'solid orange' },
  { style: 'band5', name: 'dashed orange' },
  { style: 'band6', name: 'dotted orange' },
] as const;

interface BandKind extends Band {
  /** `E1`, `E2`, … in the order of the job's pieces. */
  key: string;
  line: (typeof BAND_LINES)[number];
}

const identityOf = ({ name, thickness }: Band): string => `${thickness} ${name ?? ''}`;
const kindsByJob = new WeakMap<Job, Map<string, BandKind>>();

function kindsOf(job: Job): Map<string, BandKind> {
  if (kindsByJob.has(job)) return kindsByJob.get(job)!;
  const kinds = new Map<string, BandKind>();
  for (const band of job.pieces.flatMap(({ edges }) => (edges ? EDGES.flatMap((edge) => edges[edge] ?? []) : []))) {
    if (kinds.has(identityOf(band))) continue;
    kinds.set(identityOf(band), {
      ...band,
      key: `E${kinds.size + 1}`,
      line: BAND_LINES[kinds.size % BAND_LINES.length],
    });
  }
  kindsByJob.set(job, kinds);
  return kinds;
}

export const bandKindsOf = (job: Job): BandKind[] => [...kindsOf(job).values()];

export function bandsOf(job: Job, { edges }: Piece): [Edge, BandKind][] {
  if (!edges) return [];
  return EDGES.filter((edge) => edges[edge]).map((edge) => [edge, kindsOf(job).get(identityOf(edges[edge]!))!]);
}

export const edgeLengthOf = ({ length, width }: Piece, edge: Edge): number =>
  edge.startsWith('length') ? length : width;

export const formatThickness = (job: Job, { thickness }: Band): string =>
  thickness === undefined ? '' : withUnit(job, formatSize(thickness, job.unit));

/** A name with a figure in it is taken to state the thickness. */
export function describeBand(job: Job, band: Band): string {
  const name = shown(band.name);
  return /\d/.test(name) ? name : `${name} ${formatThickness(job, band)}`.trim() || 'banded';
}

/** A piece's edges by their band: `L1 L2`, and the band of those. */
export function edgesByBand(job: Job, piece: Piece): [edges: string, band: BandKind][] {
  const bands = bandsOf(job, piece);
  const edgesOf = (kind: BandKind): string =>
    bands.flatMap(([edge, own]) => (own === kind ? EDGE_NAMES[edge] : [])).join(' ');
  return Array.from(new Set(bands.map(([, kind]) => kind)), (kind) => [edgesOf(kind), kind]);
}
