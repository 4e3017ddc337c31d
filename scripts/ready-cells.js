// Works out how each cell of the ready notebooks is to be run, which spares a report the loading of the compiler.
import { writeFileSync } from "node:fs";

export async function readyCells() {
  const [{ planSteps }, { readNotebook }, { templateNames, templatePath }, { analyse }, { sourceOf }] =
    await Promise.all(
      ["executor/plan", "formats/read", "ready/templates", "runtime/analyse", "runtime/protocol"].map(
        (name) => import(`../dist/notebook/${name}.js`),
      ),
    );
  const steps = templateNames().flatMap((name) => planSteps(readNotebook(templatePath(name))));
  const sources = new Set(steps.map(({ step }) => sourceOf(step)));
  writeFileSync("dist/ready-cells.json", JSON.stringify(Array.from(sources, (source) => [source, analyse(source)])));
}
