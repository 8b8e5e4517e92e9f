// Cut pasted text into cells. It may come from a spreadsheet, a text file or a PDF.

const NUMBER = /^[-+−]?\d*[.,]?\d+(e[-+]?\d+)?$/i;

export const hasANumber = (cells) => cells.some((cell) => NUMBER.test(cell));

function delimiterOf(lines) {
  const text = lines.join("\n");
  if (text.includes("\t")) return /\t/;
  if (text.includes(";")) return /;/;
  // A comma between digits may be a decimal mark, unless something else shows that it is not.
  const hasSpaces = lines.some((line) => /\d +[-\d]/.test(line) && !/[a-z]/i.test(line));
  if (!hasSpaces && /\D,|,\D|,\d+[.,]\d|\.\d+,/.test(text)) return /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;
  return null;
}

/** Numbers are parted by spaces, and headers by wide gaps or by the ends of their units. */
const bySpaces = (line) => line.trim().split(/[a-z]{2}/i.test(line) ? / {2,}|(?<=[)\]]) / : / +/);

export function cellsOf(text) {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);
  const delimiter = delimiterOf(lines);
  const isOneCell = lines.length === 1 && !text.includes("\t");
  if (isOneCell) return [[text]];
  return lines.map((line) =>
    (delimiter ? line.split(delimiter) : bySpaces(line)).map((cell) =>
      cell.trim().replace(/^"(.*)"$/, "$1"),
    ),
  );
}
