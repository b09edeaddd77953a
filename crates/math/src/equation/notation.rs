//! An expression in two dimensions, as a textbook sets it: with fractions, exponents and radicals.
//! It says what stands where, and knows no font.

use super::decimal::decimal;
use super::expr::{Expr, Node};
use super::name::displayed;
use super::source::Source;
use crate::algebra::GaussianRational;

/// A piece of mathematical notation.
#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    /// Digits, a sign or a function's name, which are upright.
    Text(String),
    /// The letters of a variable or a parameter, which are italic.
    Letters(String),
    /// A sign with space on both sides.
    Operator(char),
    /// Pieces from left to right.
    Row(Vec<Notation>),
    /// A numerator and a denominator.
    Fraction(Box<[Notation; 2]>),
    /// It is raised, after the piece before it.
    Superscript(Box<Notation>),
    /// It is lowered, after the piece before it.
    Subscript(Box<Notation>),
    /// A radicand, and an index that is empty for a square root.
    Radical(Box<[Notation; 2]>),
    /// In round brackets.
    Bracketed(Box<Notation>),
}

use Notation::{
    Bracketed, Fraction, Letters, Operator, Radical, Row, Subscript, Superscript, Text,
};

impl Notation {
    /// The equation whose sides differ by `expr`.
    pub(super) fn of_equation(source: &Source, expr: &Expr, has_equals_sign: bool) -> Self {
        let writer = Writer { source, is_exponent: false };
        let [left, right] = match expr.sides().filter(|_| has_equals_sign) {
            Some(sides) => sides.map(|side| writer.write(side)),
            None => [writer.write(expr), Text("0".into())],
        };
        Row(vec![left, Operator('='), right])
    }

    /// A variable or a parameter, by its canonical name.
    pub fn of_name(name: &str) -> Self {
        let Some((stem, index)) = name.split_once('_') else { return Letters(displayed(name)) };
        let is_number = !index.contains(char::is_alphabetic);
        let index = if is_number { Text(index.replace('-', "−")) } else { Letters(index.into()) };
        Row(vec![Letters(displayed(stem)), Subscript(index.into())])
    }

    /// A number as it is written in text, such as `1/7 - 0.25i`.
    pub fn of_number(text: &str) -> Self {
        let text = text.replace('-', "−").replace('*', " ");
        match text.strip_suffix('i') {
            Some(rest) => Row(vec![Text(rest.into()), Letters("i".into())]),
            None => Text(text),
        }
    }

    /// The first piece that is not a row.
    fn first(&self) -> Option<&Self> {
        if let Row(pieces) = self { pieces.first()?.first() } else { Some(self) }
    }

    /// The last piece that is not a row.
    fn last(&self) -> Option<&Self> {
        if let Row(pieces) = self { pieces.last()?.last() } else { Some(self) }
    }
}

/// Writes the expressions of one text.
#[derive(Clone, Copy)]
struct Writer<'a> {
    /// Where the names of functions are read from.
    source: &'a Source,
    /// In an exponent, fractions stay on one line.
    is_exponent: bool,
}

impl Writer<'_> {
    fn write(self, expr: &Expr) -> Notation {
        match &expr.node {
            Node::Number(value) => Notation::of_number(&decimal(value)),
            Node::Name(name) => Notation::of_name(name),
            Node::Sum(terms) => {
                let mut row = vec![self.write(&terms[0])];
                for term in &terms[1..] {
                    let (sign, size) = self.term(term);
                    row.extend([Operator(sign), size]);
                }
                Row(row)
            }
            Node::Product(factors) => self.product(factors),
            Node::Reciprocal(_) => self.product([expr]),
            Node::Negative(_) | Node::PlusMinus(..) => {
                let (sign, size) = signed(expr).unwrap_or(('+', expr));
                Row(vec![Text(sign.into()), self.factor(size)])
            }
            Node::Power(both) => {
                let base = match &both[0].node {
                    Node::Name(_) | Node::Call(..) => self.write(&both[0]),
                    Node::Number(value) if is_plain(value) => self.write(&both[0]),
                    _ => Bracketed(self.write(&both[0]).into()),
                };
                let exponent = Self { is_exponent: true, ..self }.write(&both[1]);
                Row(vec![base, Superscript(exponent.into())])
            }
            Node::Root(both) => {
                let index = Self { is_exponent: true, ..self }.write(&both[1]);
                let index = if index == Text("2".into()) { Row(Vec::new()) } else { index };
                Radical([self.write(&both[0]), index].into())
            }
            Node::Call(_, name, argument) => {
                let name = self.source.folded()[name.clone()].to_lowercase();
                Row(vec![Text(name), Bracketed(self.write(argument).into())])
            }
        }
    }

    /// The sign of a term of a sum, and the rest of it. A product's sign is on its first factor.
    fn term(self, term: &Expr) -> (char, Notation) {
        if let Node::Product(factors) = &term.node
            && let Some((sign, first)) = factors.first().and_then(signed)
        {
            return (sign, self.product([first].into_iter().chain(&factors[1..])));
        }
        let (sign, size) = signed(term).unwrap_or(('+', term));
        (sign, self.factor(size))
    }

    /// `expr`, in brackets if it is a sum or has a sign.
    fn factor(self, expr: &Expr) -> Notation {
        let is_loose = match &expr.node {
            Node::Sum(_) | Node::Negative(_) | Node::PlusMinus(..) => true,
            Node::Number(value) => decimal(value).contains([' ', '-']),
            _ => false,
        };
        if is_loose { Bracketed(self.write(expr).into()) } else { self.write(expr) }
    }

    /// The divisors among the `factors` go under one line.
    fn product<'e>(self, factors: impl IntoIterator<Item = &'e Expr>) -> Notation {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for factor in factors {
            match &factor.node {
                Node::Reciprocal(divisor) => below.push(&**divisor),
                _ => above.push(factor),
            }
        }
        if below.is_empty() {
            return self.juxtaposed(&above);
        }
        if self.is_exponent {
            let is_one = matches!(below[..], [Expr { node: Node::Name(_) | Node::Number(_), .. }]);
            let divisor = self.over_or_under_a_line(&below);
            let divisor = if is_one { divisor } else { Bracketed(divisor.into()) };
            return Row(vec![self.juxtaposed(&above), Text("/".into()), divisor]);
        }
        Fraction([above, below].map(|part| self.over_or_under_a_line(&part)).into())
    }

    /// A fraction's line groups a lone sum, which then needs no brackets.
    fn over_or_under_a_line(self, factors: &[&Expr]) -> Notation {
        if let [only] = factors { self.write(only) } else { self.juxtaposed(factors) }
    }

    /// Factors side by side, with a dot only where they could be misread without one.
    fn juxtaposed(self, factors: &[&Expr]) -> Notation {
        let Some((first, rest)) = factors.split_first() else { return Text("1".into()) };
        let mut row =
            vec![if signed(first).is_some() { self.write(first) } else { self.factor(first) }];
        for next in rest.iter().map(|factor| self.factor(factor)) {
            let is_word = |piece: Option<&Notation>| matches!(piece, Some(Letters(letters)) if letters.chars().count() > 1);
            let is_number = matches!(next.first(), Some(Text(_) | Fraction(_)));
            if is_number || is_word(next.first()) || is_word(row.last().and_then(Notation::last)) {
                row.push(Operator('·'));
            }
            row.push(next);
        }
        Row(row)
    }
}

/// The sign that `expr` starts with, and what follows it.
fn signed(expr: &Expr) -> Option<(char, &Expr)> {
    match &expr.node {
        Node::Negative(inner) => Some(match &inner.node {
            Node::PlusMinus(_, size) => ('∓', size),
            _ => ('−', inner),
        }),
        Node::PlusMinus(_, size) => Some(('±', size)),
        _ => None,
    }
}

/// Whether `value` is written with digits and a point alone.
fn is_plain(value: &GaussianRational) -> bool {
    decimal(value).chars().all(|c| c.is_ascii_digit() || c == '.')
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::equation::Equation;

    /// The notation in the manner of TeX.
    fn spelt(notation: &Notation) -> String {
        match notation {
            Text(text) | Letters(text) => text.clone(),
            Operator(sign) => format!(" {sign} "),
            Row(pieces) => pieces.iter().map(spelt).collect(),
            Fraction(both) => format!("frac{{{}}}{{{}}}", spelt(&both[0]), spelt(&both[1])),
            Superscript(inner) => format!("^{{{}}}", spelt(inner)),
            Subscript(inner) => format!("_{{{}}}", spelt(inner)),
            Radical(both) => format!("root[{}]{{{}}}", spelt(&both[1]), spelt(&both[0])),
            Bracketed(inner) => format!("({})", spelt(inner)),
        }
    }

    #[test]
    fn notation_has_the_brackets_and_dots_that_its_meaning_needs() {
        for (text, expected) in [
            ("y^2 = x^3 - a x + lambda_1", "y^{2} = x^{3} − ax + λ_{1}"),
            ("w = (z^2 - 1)/(z^3 + i)", "w = frac{z^{2} − 1}{z^{3} + i}"),
            ("w = z^(1/3) - (z - 1) sqrt(z)", "w = z^{1/3} − (z − 1)root[]{z}"),
            ("y = x^4 - 4x^3 - x/2", "y = x^{4} − 4x^{3} − frac{x}{2}"),
            ("y = x*2 - (1 - x)^2", "y = x · 2 − (1 − x)^{2}"),
            ("x^3 + y^3 - (x - y)", "x^{3} + y^{3} − (x − y) = 0"),
        ] {
            let equation = Equation::parse(text, None, &BTreeMap::new()).unwrap();
            assert_eq!(spelt(&equation.notation().unwrap()), expected);
        }
    }
}
