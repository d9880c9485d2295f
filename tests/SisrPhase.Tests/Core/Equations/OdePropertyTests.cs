using CsCheck;
using SisrPhase.Cli.Input;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class OdePropertyTests
{
    private const string Seed = "0000000000001";

    private static readonly (string Name, Func<double, double> Value)[] Functions =
    [
        ("sin", Math.Sin),
        ("cos", Math.Cos),
        ("tanh", Math.Tanh),
        ("atan", Math.Atan),
        ("abs", Math.Abs),
    ];

    // A formula in x beside what it should give, in C#.
    private static readonly Gen<Sample> Formulas = Gen.Recursive<Sample>(
        (depth, part) =>
        {
            Gen<Sample> leaf = Gen.OneOf<Sample>(
                Gen.Const(new Sample("x", x => x)),
                Gen.Int[1, 30].Select(n => new Sample($"{n}e-1", _ => n / 10.0))
            );
            Gen<Sample> call = Gen.Select(Gen.OneOf(Functions), part, (f, a) =>
                new Sample($"{f.Name}({a.Text})", x => f.Value(a.At(x)))
            );
            return depth >= 4 ? leaf : Gen.OneOf<Sample>(leaf, call, Gen.Select(Gen.Int[0, 4], part, part, Joined));
        }
    );

    [Fact]
    public void A_formula_gives_its_value_its_slope_and_the_same_in_a_kernel() =>
        Each(Gen.Select(Formulas, Gen.Int[1, 200].Select(n => (n / 100.0) - 1.003)), count: 150, drawn =>
        {
            (Sample formula, double x) = drawn;
            OdeSystem system = Systems.Of($"x'={formula.Text}").With("x", x);
            double value = formula.At(x);
            double slope = (formula.At(x + 1e-6) - formula.At(x - 1e-6)) / 2e-6;
            Assert.Equal(value, system.StartingRates()[0], 1e-12 * (1 + Math.Abs(value)));
            Assert.Equal(slope, ((ISystem)system).Jacobian([x])[0, 0], 1e-5 * (1 + Math.Abs(slope)));
            Assert.Equal(x + value, system.Path(step: 1, steps: 1)[1][0], 1e-12 * (1 + Math.Abs(value)));
        });

    [Fact]
    public void Letter_case_line_ends_and_spaces_change_nothing() =>
        Each(
            Gen.Select(Gen.OneOf(Examples.Names.ToArray()), Gen.OneOf("\r\n", "\r", " \t\n\n"), Gen.Bool),
            count: 40,
            drawn =>
            {
                (string name, string lineEnd, bool isUpper) = drawn;
                string text = Examples.Text(name).Replace("\n", lineEnd).Replace("=", " = ").Replace("*", " * ");
                Assert.Equal(
                    Systems.Example(name).StartingRates(),
                    OdeSystem.Parse(isUpper ? text.ToUpperInvariant() : text).StartingRates()
                );
            }
        );

    [Fact]
    public void A_damaged_file_is_read_or_refused_at_a_place_in_it()
    {
        string[] scraps =
        [
            .. "()[]{}'=,;#%@!\\\"^<&|.-/ \n0e9".Select(sign => $"{sign}"),
            "[1..3]",
            "[j]",
            "if",
            "t",
            "wiener ",
            "global 1 ",
            "1e999",
            "",
        ];
        Gen<(int, int, string)[]> edits = Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 3], Gen.OneOf(scraps)).Array[1, 3];
        int refused = 0;
        Each(Gen.Select(Gen.OneOf(Examples.Names.ToArray()), edits), count: 2000, drawn =>
        {
            string text = drawn.Item2.Aggregate(Examples.Text(drawn.Item1), Edited);
            if (Record.Exception(() => OdeSystem.Parse(text).StartingRates()) is { } error)
            {
                OdeException mistake = Assert.IsType<OdeException>(error);
                Assert.InRange(mistake.Column, 1, text.Split('\n')[mistake.Line - 1].Length + 1);
                refused++;
            }
        });
        Assert.InRange(refused, 200, 1800);
    }

    // CsCheck's own seed fixes only its first sample.
    private static void Each<T>(Gen<T> samples, int count, Action<T> check)
    {
        PCG random = PCG.Parse(Seed);
        for (int i = 0; i < count; i++)
        {
            check(samples.Generate(random, null, out _));
        }
    }

    private static string Edited(string text, (int Place, int Removed, string Added) edit)
    {
        int place = edit.Place % (text.Length - edit.Removed);
        return text.Remove(place, edit.Removed).Insert(place, edit.Added);
    }

    private static Sample Joined(int kind, Sample a, Sample b) =>
        kind switch
        {
            0 => new($"({a.Text}+{b.Text})", x => a.At(x) + b.At(x)),
            1 => new($"({a.Text}-{b.Text}^2)", x => a.At(x) - Math.Pow(b.At(x), 2)),
            2 => new($"(-{a.Text}*{b.Text})", x => -a.At(x) * b.At(x)),
            3 => new($"({a.Text}/cosh({b.Text}))", x => a.At(x) / Math.Cosh(b.At(x))),
            _ => new($"((2+sin({a.Text}))^cos({b.Text}))", x => Math.Pow(2 + Math.Sin(a.At(x)), Math.Cos(b.At(x)))),
        };

    private sealed record Sample(string Text, Func<double, double> At);
}
