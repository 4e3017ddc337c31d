// `fit.params.alpha + 1` would be NaN in silence. A fit is plain data, so it is the cell that checks the name.
import type * as Ast from "@tslab/typescript-for-tslab";
import { ts } from "../checker/compiler.js";

const ARITHMETIC = /^([-+*/%]|\*\*)=?$/;

/** Whether `undefined` in this place can only be a mistake. Elsewhere, as in `?? 0` or a table's cell, it may be meant. */
function needsNumber(node: Ast.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return needsNumber(parent);
  if (ts.isExpressionStatement(parent)) return true;
  if (ts.isPropertyAccessExpression(parent)) return !parent.questionDotToken;
  const computes =
    (ts.isBinaryExpression(parent) && ARITHMETIC.test(parent.operatorToken.getText())) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.MinusToken) ||
    (ts.isCallExpression(parent) && parent.expression.getText().startsWith("Math."));
  // `|| 0` is a way to deal with the NaN.
  const hasFallback = (part: Ast.Node): boolean =>
    ts.isBinaryExpression(part.parent) && part.parent.left === part && part.parent.operatorToken.getText() === "||";
  return computes && !ts.findAncestor(parent, (part) => (ts.isExpression(part) ? hasFallback(part) : "quit"));
}

/** For `owner.params.name` where it must be a number, the owner and the name. */
export function neededParameter(node: Ast.Node): { owner: Ast.Node; name: string } | null {
  if (!(ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) || ts.isOptionalChain(node)) {
    return null;
  }
  const params = node.expression;
  const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  const isNamed = ts.isPropertyAccessExpression(node) || ts.isStringLiteral(key);
  if (!isNamed || !ts.isPropertyAccessExpression(params) || params.name.text !== "params") return null;
  if (params.expression.kind === ts.SyntaxKind.SuperKeyword || !needsNumber(node)) return null;
  return { owner: params.expression, name: (key as Ast.Identifier).text };
}
