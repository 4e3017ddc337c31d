// Finds, with the compiler, the edits that make a cell the body of a function. rewrite.ts applies them.
import type * as Ast from "@tslab/typescript-for-tslab";
import { bindNames, parseCell, transpile, ts } from "../checker/compiler.js";
import { neededParameter } from "./needed-parameter.js";
import { type Analysis, type Edit, HELPERS, type Import, SCOPE } from "./rewrite.js";

/** What the compiler's binder adds to a node. */
type Bound = Ast.Node & { locals?: Map<string, unknown>; name?: Ast.Node };
const internals = ts as unknown as {
  isIdentifierName(node: Ast.Identifier): boolean;
  TransformFlags: { ContainsTypeScript: number };
};

function isVariable(node: Ast.Identifier): boolean {
  const parent = node.parent as Bound & { label?: Ast.Node };
  if (internals.isIdentifierName(node) || parent.label === node) return false;
  return !(parent.name === node && (ts.isFunctionLike(parent) || ts.isClassLike(parent) || ts.isMetaProperty(parent)));
}

function isShadowed(node: Ast.Identifier): boolean {
  return !!ts.findAncestor(node.parent, (scope: Bound) => {
    if (ts.isSourceFile(scope)) return "quit";
    const ownName = (ts.isFunctionExpression(scope) || ts.isClassLike(scope)) && scope.name?.text === node.text;
    return ownName || !!scope.locals?.has(node.escapedText as string);
  });
}

function isShared(list: Ast.VariableDeclarationList): boolean {
  if (list.flags & ts.NodeFlags.BlockScoped)
    return ts.isVariableStatement(list.parent) && ts.isSourceFile(list.parent.parent);
  return !ts.findAncestor(list, (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
}

function importedNames({ importClause }: Ast.ImportDeclaration): Import["names"] {
  const { name, namedBindings: rest } = importClause ?? {};
  const names: Import["names"] = name ? [[name.text, "default"]] : [];
  if (rest && ts.isNamespaceImport(rest)) names.push([rest.name.text, "*"]);
  else for (const item of rest?.elements ?? []) names.push([item.name.text, (item.propertyName ?? item.name).text]);
  return names;
}

/** No edit adds or removes a line. */
function editsFor(file: Ast.SourceFile, own: Bound["locals"]): Edit[] {
  const edits: Edit[] = [];
  const insert = (at: number, text: string): number => edits.push([at, at, text]);
  const replace = (node: Ast.Node, text: string): number =>
    edits.push([node.getStart(), node.end, text + node.getText().replace(/[^\n]/g, "")]);
  const statements = file.statements.filter((node) => !ts.isExportDeclaration(node) && !ts.isEmptyStatement(node));

  const visit = (node: Ast.Node): void => {
    const { parent } = node;
    const top = ts.isSourceFile(parent);
    let closing = "";
    if (node === statements.at(-1) && ts.isExpressionStatement(node) && !isAssignment(node.expression)) {
      insert(node.getStart(), "return ");
    }
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return void replace(node, ";");
    if (node.kind === ts.SyntaxKind.ExportKeyword || node.kind === ts.SyntaxKind.DefaultKeyword) {
      replace(node, "");
    } else if (node.kind === ts.SyntaxKind.ImportKeyword) {
      replace(node, `${HELPERS}.import`);
    } else if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      return void replace(node, `${HELPERS}.meta`);
    } else if (ts.isIdentifier(node) && isVariable(node) && !isShadowed(node)) {
      const inPattern = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent);
      const short = inPattern
        ? !parent.propertyName && !parent.dotDotDotToken
        : ts.isShorthandPropertyAssignment(parent);
      const prefix = `${short && (parent as Bound).name === node ? `${node.text}: ` : ""}${SCOPE}.`;
      if (own?.has(node.escapedText as string)) insert(node.getStart(), prefix);
      else edits.push([node.getStart(), node.getStart(), prefix, node.text]);
    } else if (ts.isVariableDeclarationList(node) && isShared(node)) {
      const statement = ts.isVariableStatement(parent);
      replace(node.getFirstToken() as Ast.Node, statement ? "void (" : "");
      if (statement) closing = ");";
      if (statement && parent.end > node.end) edits.push([parent.end - 1, parent.end, ""]);
    } else if (ts.isVariableDeclaration(node) && !node.initializer && ts.isVariableStatement(parent.parent)) {
      const list = parent as Ast.VariableDeclarationList;
      if (isShared(list) && (list.flags & ts.NodeFlags.Let || ts.isSourceFile(list.parent.parent)))
        closing = " = undefined";
    } else if (ts.isClassDeclaration(node) && top && node.name) {
      insert(node.getStart(), `${SCOPE}.${node.name.text} = `);
      closing = ";";
    } else if (ts.isAwaitExpression(node) && !ts.findAncestor(node, ts.isFunctionLike)) {
      insert(node.getStart(), `${HELPERS}.resume(`);
      closing = ")";
    }
    const needed = neededParameter(node);
    if (needed) insert(node.getStart(), `${HELPERS}.withParameter(`);
    ts.forEachChild(node, visit);
    if (needed) insert(needed.owner.end, `, ${JSON.stringify(needed.name)})`);
    if (closing) insert(node.end, closing);
  };

  for (const node of statements) {
    if (ts.isFunctionDeclaration(node) && node.name) insert(0, `${SCOPE}.${node.name.text} = ${node.name.text};`);
  }
  ts.forEachChild(file, visit);
  return edits.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function isAssignment(node: Ast.Expression): boolean {
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : ts.SyntaxKind.Unknown;
  return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
}

/** A fault of grammar is thrown as a SyntaxError with its `line`. */
export function analyse(code: string): Analysis {
  let file = parseCell(code);
  const [fault] = file.parseDiagnostics;
  if (fault) {
    const { line } = file.getLineAndCharacterOfPosition(Math.min(fault.start ?? 0, code.trimEnd().length));
    throw Object.assign(new SyntaxError(ts.flattenDiagnosticMessageText(fault.messageText, " ")), { line: line + 1 });
  }
  let sourceMap: string | undefined;
  if (file.transformFlags & internals.TransformFlags.ContainsTypeScript) {
    const plain = transpile(file.text, "cell.ts", { sourceMap: true, verbatimModuleSyntax: true });
    sourceMap = plain.sourceMapText;
    file = parseCell(plain.outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, ""));
  }
  return {
    text: file.text,
    lineStarts: file.getLineStarts(),
    sourceMap,
    edits: editsFor(file, bindNames(file)),
    imports: file.statements.filter(ts.isImportDeclaration).map((node) => ({
      specifier: (node.moduleSpecifier as Ast.StringLiteral).text,
      names: importedNames(node),
      offset: node.getStart(),
    })),
  };
}
