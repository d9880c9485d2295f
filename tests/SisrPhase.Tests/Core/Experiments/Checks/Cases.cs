using SisrPhase.Equations;
using SisrPhase.Experiments;

namespace SisrPhase.Tests.Core;

/// <summary>Small systems with known answers, and their runs as the tool makes them by default.</summary>
internal static class Cases
{
    /// <summary>A ring of radius 1 that turns at 2 + twist·(1 − r), and relaxes at the rate g.</summary>
    public const string Ring = """
        par g=1, twist=0, s=0.02
        wiener p, q
        r=sqrt(x^2+y^2)
        turn=2+twist*(1-r)
        x'=g*x*(1-r)-turn*y+s*p
        y'=g*y*(1-r)+turn*x+s*q
        init x=1
        @ total=100
        """;

    public const string HindmarshRose = """
        par drive=3, slow=0.003
        x'=y+x^2*(3-x)-z+drive
        y'=1-y-5*x^2
        z'=slow*(4*x+6.4-z)
        init x=-1, y=-5, z=2.5
        @ total=2000
        """;

    /// <summary>A perfect integrator that fires at the mean of its rate.</summary>
    public static OdeSystem Integrator(string rate, string more = "") =>
        OdeSystem.Parse($"wiener p, q\nv'={rate}\n{more}\nglobal 1 v-1 {{v=v-1}}\n@ dt=0.01, total=100");

    public static RunSettings Settings(OdeSystem system, int paths = 256)
    {
        Problem problem = Expect.Shared.Resolve(Problem.Of(system));
        return new RunSettings(problem)
        {
            Duration = problem.Duration!.Value,
            Paths = problem.IsNoiseless ? 1 : paths,
            MayExtend = true,
        };
    }

    public static FreeRun Run(RunSettings settings) => new(settings, Expect.Shared);

    public static FreeRun Run(OdeSystem system) => Run(Settings(system));

    public static FreeRun Run(string text) => Run(OdeSystem.Parse(text));

    /// <summary>Within four errors and a share, which is that of the step's tolerance or less.</summary>
    public static void Near(double exact, Model.Estimate? found, double share)
    {
        double reach = (4 * found!.Value.StandardError!.Value) + (share * Math.Abs(exact));
        Assert.InRange(found.Value.Value, exact - reach, exact + reach);
    }

    public static string[] Codes(this IEnumerable<Model.Warning> warnings) => [.. warnings.Select(one => one.Code)];
}
