import { decimals, field, nameField, stacked, tabulate, tex, when } from "../../present/tables/cells.js";
import type { Cell, Table, Text } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import type { Persistence, Shifts } from "../findings/persistence.js";
import { lifetime, size } from "../wording/numbers.js";

/** The preferred model's half-life with its interval, and what becomes of it without jumps and breaks. */
export function halfLifeTable(rows: Persistence[], shifts: Shifts[]): Table {
  const [interval, adjusted] = [term("95% interval"), term("Half-life without")];
  const shiftsOf = ({ name }: Persistence): Shifts | undefined => shifts.find((row) => row.name === name);
  const life = (value: number | null): Cell => (value === null ? "∞" : lifetime(value));
  const without = (heading: Text, key: "withoutJumps" | "withinRegimes") =>
    shifts.some(({ persistence }) => persistence[key]) &&
    field<Persistence>(
      heading,
      (row) => {
        const memory = shiftsOf(row)?.persistence[key];
        return memory ? life(memory.halfLife) : null;
      },
      undefined,
      adjusted,
    );
  return tabulate<Persistence>(
    term("The half-life of a shock"),
    rows,
    [
      nameField(),
      field(term("Model"), ({ model }) => model),
      field(term("Half-life"), ({ state, halfLife }) =>
        state === "fades" || state === "permanent" ? life(halfLife) : null,
      ),
      field(term("From"), (row) => row.interval && life(row.interval.lower), undefined, interval),
      field(term("To"), (row) => row.interval && life(row.interval.upper), undefined, interval),
      field(term("Statistic"), ({ integrated }) => integrated?.statistic ?? null, decimals(2), "IGARCH"),
      field(tex("p"), ({ integrated }) => integrated?.pValue ?? null, "p-value", "IGARCH"),
      field(term("Breaks"), (row) => (shiftsOf(row)?.regimes.length ?? 1) - 1, "integer"),
      without(term("jumps"), "withoutJumps"),
      without(term("jumps and breaks"), "withinRegimes"),
    ],
    [
      term(
        "Half-lives are in observations. IGARCH is tested against GARCH by the likelihood ratio. A dash marks a figure that does not apply.",
      ),
    ],
  );
}

/** The stretches between the breaks in variance; null where no series has a break. */
export function regimesTable(all: Shifts[]): Table | null {
  const broken = all.filter(({ regimes }) => regimes.length > 1);
  if (broken.length === 0) return null;
  const heading = broken.every(({ periodsPerYear }) => periodsPerYear)
    ? term("Volatility, a year")
    : term("Volatility");
  return stacked(broken, (row) =>
    tabulate(term("Stretches of one variance"), row.regimes, [
      field(term("From"), ({ from }) => when(from)),
      field(term("To"), ({ to }) => when(to)),
      field(tex("n"), ({ n }) => n, "integer"),
      field(heading, ({ volatility }) => size(volatility, row)),
    ]),
  );
}
