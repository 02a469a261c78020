import type { Geometry } from "../geometry/geometry.js";
import { type Part, selectPart } from "../layers/part.js";

/** One connected region on the chosen side of the boundary. Each is a problem of its own. */
export interface Domain {
  geometry: Geometry;
  region: number;
  /** +1 in the body and −1 outside it, so that side·normal points out of the region. */
  side: number;
  /** If so, its outer boundary is component region − 1. */
  bounded: boolean;
  part: Part;
}

export function findDomains(geometry: Geometry, interior: boolean): Domain[] {
  const { inside, parents } = geometry.regions;
  const components = inside.map((_, region) => (region === 0 ? [] : [region - 1]));
  for (let region = 1; region < parents.length; region++) components[parents[region]].push(region - 1);
  return [...inside.keys()]
    .filter((region) => inside[region] === interior)
    .map((region) => ({
      geometry,
      region,
      side: interior ? 1 : -1,
      bounded: region > 0,
      part: selectPart(geometry, components[region]),
    }));
}

/** The radius of the circle or sphere with this length or area. */
export const radiusOf = (measure: number, dimension: number): number =>
  dimension === 2 ? measure / (2 * Math.PI) : Math.sqrt(measure / (4 * Math.PI));
