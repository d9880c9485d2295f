namespace SisrPhase.Tests.Draws;

/// <summary>Systems whose rates jump where the state crosses a surface, with closed forms.</summary>
internal static class SwitchedSystems
{
    /// <summary>A damped spring that is pushed along its motion. Each half swing lasts π/√(1 − ζ²).</summary>
    public static KnownSystem Relay(Sampler random)
    {
        double zeta = random.LogUniform(0.05, 0.5);
        Equation[] equations = [new("x", "y", random.Uniform(1.5, 4)), new("y", "sign(y)-x-2*zeta*y", 0.1)];
        return new(
            [("zeta", zeta)],
            equations,
            Math.Tau / Math.Sqrt(1 - (zeta * zeta)),
            KnownSystem.TimeConstants / zeta
        );
    }

    /// <summary>Three genes repress each other in a ring. Each of six stages lasts ln of the golden ratio.</summary>
    public static KnownSystem GeneRing(Sampler random)
    {
        Equation[] equations =
        [
            new("x", "heav(0.5-z)-x", random.Uniform(0.6, 0.9)),
            new("y", "heav(0.5-x)-y", random.Uniform(0.1, 0.4)),
            new("z", "heav(0.5-y)-z", random.Uniform(0.1, 0.4)),
        ];
        return new([], equations, 6 * Math.Log((1 + Math.Sqrt(5)) / 2), 2 * KnownSystem.TimeConstants);
    }

    /// <summary>The voltage crawls through a narrow window, which a long step would miss.</summary>
    public static KnownSystem NarrowWindow(Sampler random)
    {
        double half = random.LogUniform(3e-3, 0.03);
        double slow = Sampler.Round(half * random.Uniform(3, 10));
        Equation[] equations = [new("v", "if(abs(v-c)<half)then(slow)else(1)", 0)];
        double period = 1 - (2 * half) + (2 * half / slow);
        return new([("c", random.Uniform(0.2, 0.8)), ("half", half), ("slow", slow)], equations, period, 0)
        {
            Resets = [new(1, "v", "1", ("v", "0"))],
            Step = half / 2,
        };
    }
}
