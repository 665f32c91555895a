/** What a plan says of the search that made it. */

export type StopReason = 'proven' | 'target' | 'gap' | 'epochs' | 'time' | 'stalled' | 'exhausted' | 'aborted';

/** A step of the convergence curve. */
export interface Improvement {
  seconds: number;
  epoch: number;
  /** Value or cost, by the objective. */
  result: number;
  bound: number;
  /** A method's name, or where else the plan came from: `start`, `cluster`. */
  method: string;
  island?: number;
}

export interface IslandStats {
  island: number;
  method: string;
  epochs: number;
  evaluations: number;
  /** How often it found a new best plan. */
  improvements: number;
  restarts: number;
}

export interface Throughput {
  evaluationsPerSecond: number;
  pairTestsPerSecond: number;
  searchSeconds: number;
  migrationSeconds: number;
}

export interface Migrants {
  migrantsOffered: number;
  migrantsAccepted: number;
}

/** Of a method's islands. */
export interface Size {
  /** The greatest width of a beam, or copies in a part that is solved again. 0 if the method has neither. */
  width: number;
  /** The cores that they can use at once, and the memory laid out for them. */
  lanes: number;
  memoryBytes: number;
}

/** Rates of an island, method or thread are per second of its own busy time. */
export interface Profile {
  islands: (Throughput & Migrants & { island: number; method: string })[];
  methods: (Throughput & Migrants & Size & { method: string; kernelShare: number })[];
  /** Of the time of searching, from 0 to 1: what was spent in the WebAssembly kernel. */
  kernelShare: number;
  /** Counted work over its longest chain that cannot overlap: the most that any number of cores could gain over one. */
  workOverSpan: number;
  threads: (Throughput & { thread: number; idleSeconds: number })[];
  /** Time that the coordinator's thread was busy, and the island epochs that it handed out. */
  coordinatorSeconds: number;
  tasks: number;
  /** Time that islands waited while their state was copied for a checkpoint, summed over the islands. */
  pauseSeconds: number;
  arenaBytes: number;
  peakMemoryBytes: number;
}

export const TOPOLOGIES = ['ring', 'torus', 'full', 'none'] as const;

/** The settings on which a search's course depends, named as the options that repeat it. */
export interface SearchSettings {
  seed: string;
  /** The cores that the search is laid out for. */
  cores: number;
  /** For each material. */
  islands: number;
  /** Empty for the default portfolio. */
  method: string[];
  set: string[];
  topology: (typeof TOPOLOGIES)[number];
  migrationInterval: number;
  elites: number;
  /** MiB. */
  memory: number;
}

export interface Stats {
  seconds: number;
  /** Of a resumed search: the time that it ran before. The seconds of `improvements` include it. */
  earlierSeconds?: number;
  stop?: StopReason;
  /** Epochs that every island has completed. */
  epochs?: number;
  evaluations?: number;
  threads?: number;
  /** These three come with the `nats` option: the workers that took part, and their evaluations as last reported. */
  workers?: number;
  workerEvaluations?: number;
  /** How often a machine read a plan from the network that was not valid. */
  invalidMigrants?: number;
  kernel?: 'simd' | 'scalar';
  settings?: SearchSettings;
  /** Oldest first; thinned out when long. Only plans that meet the job appear. */
  improvements?: Improvement[];
  islands?: IslandStats[];
  warnings?: string[];
  /** These three come with the `profile` option. The rates are of all threads together. */
  evaluationsPerSecond?: number;
  pairTestsPerSecond?: number;
  profile?: Profile;
}
