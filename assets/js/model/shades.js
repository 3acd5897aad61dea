// How a node looks in a frame, as a number. graph/colours.js has a colour for each.

export const [REMOVED, DETACHED, SIDE_A, SIDE_B] = [0, 1, 2, 3];
export const [UNSUPPLIED, SHORT] = [16, 17]; // The shades between are for Fiedler values.
export const [FIRST_PIECE, PIECE_COLOURS] = [18, 6];
export const [FIRST_GROUP, GROUP_COLOURS] = [24, 12]; // Two shades each, for the sides, and one more pair for the others.
