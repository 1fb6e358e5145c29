// Points and lines.

/** @import { Place, Road } from "./api.js" */

/** @type {(a: Place, b: Place) => number} */
export const distance = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** @type {(a: Place, b: Place, share: number) => Place} */
export const between = (a, b, share) => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
];

/**
 * The lowest and the highest corner of a box around some points.
 * @param {Place[]} points
 * @returns {[Place, Place]}
 */
export function boundsOf(points) {
  /** @type {[Place, Place]} */
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const point of points) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return [low, high];
}

/** @param {Place[]} line */
export function lengthOf(line) {
  let length = 0;
  for (let at = 1; at < line.length; at++) {
    length += distance(line[at - 1], line[at]);
  }
  return length;
}

/**
 * The point so far along a line, and the angle at which the line goes there.
 * @param {Place[]} line
 * @param {number} offset
 * @returns {{ at: Place, angle: number }}
 */
export function along(line, offset) {
  let left = offset;
  for (let end = 1; end < line.length; end++) {
    const [from, to] = [line[end - 1], line[end]];
    const piece = distance(from, to);
    if (left <= piece && piece > 0) {
      return {
        at: between(from, to, left / piece),
        angle: Math.atan2(to[1] - from[1], to[0] - from[0]),
      };
    }
    left -= piece;
  }
  return { at: line[line.length - 1], angle: 0 };
}

/**
 * @param {Place} point
 * @param {Place[]} line
 */
function distanceToLine(point, line) {
  let least = Infinity;
  for (let end = 1; end < line.length; end++) {
    const [from, to] = [line[end - 1], line[end]];
    const product =
      (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    const share = Math.max(0, Math.min(1, product / (distance(from, to) ** 2 || 1)));
    least = Math.min(least, distance(point, between(from, to, share)));
  }
  return least;
}

/**
 * @param {Road[]} streets
 * @param {Place} point
 */
export function nearestBlock(streets, point) {
  let nearest = { street: 0, block: 0, gap: Infinity };
  for (const [street, { blocks }] of streets.entries()) {
    for (const [block, line] of blocks.entries()) {
      const gap = distanceToLine(point, line);
      if (gap < nearest.gap) {
        nearest = { street, block, gap };
      }
    }
  }
  return nearest;
}

/**
 * The index of the one that is nearest.
 * @param {Place[]} points
 * @param {Place} point
 */
export function nearestPoint(points, point) {
  let nearest = 0;
  for (const [index, other] of points.entries()) {
    if (distance(other, point) < distance(points[nearest], point)) {
      nearest = index;
    }
  }
  return nearest;
}

/**
 * @param {[Place, Place]} bounds
 * @param {number} room
 * @returns {[Place, Place]}
 */
export function widened([low, high], room) {
  return [
    [low[0] - room, low[1] - room],
    [high[0] + room, high[1] + room],
  ];
}

/**
 * @param {[Place, Place]} one
 * @param {[Place, Place]} other
 * @returns {[Place, Place]}
 */
export function overlap(one, other) {
  return [
    [Math.max(one[0][0], other[0][0]), Math.max(one[0][1], other[0][1])],
    [Math.min(one[1][0], other[1][0]), Math.min(one[1][1], other[1][1])],
  ];
}
