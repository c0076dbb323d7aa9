/** A slower path has a taller mark as well as another colour. */
const HUES = ['grey', 'green', 'teal', 'blue', 'purple', 'pink', 'amber', 'grey', 'red'];

export const hueOfRank = (rank: number): string => `hue-${HUES[Math.min(rank, HUES.length - 1)]}`;

/** As a share of the room that a mark has. */
export const heightOfRank = (rank: number): number => Math.min(1, 0.18 + rank * 0.135);

/** The room for the lanes' names. */
export const GUTTER = 52;
