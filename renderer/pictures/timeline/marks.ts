/** A slower path has a taller mark as well as another colour. */
const HUES = ['grey', 'green', 'teal', 'blue', 'purple', 'pink', 'amber', 'grey', 'red'];

export const hueOfRank = (rank: number): string => `hue-${HUES[Math.min(rank, HUES.length - 1)]}`;

/** Paths of one rank come one after another, each paler than the last. */
export function opacityOf(paths: readonly { rank: number }[], index: number): number {
  return 0.55 ** (index - paths.findIndex(({ rank }) => rank === paths[index].rank));
}

/** As a share of the room that a mark has. */
export const heightOfRank = (rank: number): number => Math.min(1, 0.18 + rank * 0.135);

/** The room for the lanes' names. */
export const GUTTER = 52;
