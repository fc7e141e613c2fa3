import { expect, test } from "@playwright/test";
import { blockedVia } from "../src/state/blocked-via.ts";

const indexIn = (field) => blockedVia({ message: "", field });

test("a fault in a waypoint as a whole gives its index", () => {
  expect(["via[0]", "via[12]"].map(indexIn)).toEqual([0, 12]);
});

test("a fault in one of a waypoint's values, or anywhere else, gives none", () => {
  for (const field of ["via[0].x", "via", "via[]", "zones[0]", "scene.via[0]", undefined]) {
    expect(indexIn(field), field).toBeUndefined();
  }
});
