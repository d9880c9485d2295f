namespace SisrPhase.Tests.Draws;

/// <summary>The oscillators that are forced and coupled. All but the integrator have ω = 1.</summary>
internal static class Cells
{
    /// <summary>
    /// Stuart and Landau's z' = (g h + i (1 + c g h)) z + s (ξ₁ + i ξ₂), with h = 1 − |z|². Its phase is
    /// θ = arg z − c ln |z|, so Z_x = −sin θ − c cos θ, and D_e = s² (1 + c²).
    /// </summary>
    public static Problem Circle(double g, double c, double s)
    {
        const string h = "g*(1-x^2-y^2)";
        Equation[] equations =
        [
            new("x", $"x*{h}-y*(1+c*{h})" + (s > 0 ? "+s*xi" : ""), 1),
            new("y", $"y*{h}+x*(1+c*{h})" + (s > 0 ? "+s*xj" : ""), 0),
        ];
        return new([("g", g), ("c", c), ("s", s)], equations, new(1, s * s * (1 + c * c)), Step: 0.02 / Math.Max(g, 1));
    }

    /// <summary>
    /// A voltage that follows cos nψ, where ψ is the angle of (z − b)/(1 − b z) on the circle. That angle hurries
    /// through one part of the turn, so its n spikes come in a burst.
    /// </summary>
    public static Problem Burster(int spikes, double b, double s)
    {
        Problem circle = Circle(g: 1, c: 0, s);
        Equation voltage = new("v", "8*(cos(n*atan2((1-b^2)*y,(1+b^2)*x-2*b))-v)", 1);
        return circle with
        {
            Parameters = [.. circle.Parameters, ("n", spikes), ("b", b)],
            Equations = [voltage, .. circle.Equations],
            Step = 0.005,
        };
    }

    public static Problem Rotor(double s) =>
        new([("s", s)], [new("th", s > 0 ? "1+s*xi" : "1+0*th", 0)], new(1, s * s), Step: 0.02) { IsAngle = true };

    /// <summary>v' = m − leak · v + s ξ, reset from 1 to 0.</summary>
    public static Problem Integrator(double m, double leak, double s)
    {
        double period = leak > 0 ? Math.Log(m / (m - leak)) / leak : 1 / m;
        Equation voltage = new("v", "m-leak*v" + (s > 0 ? "+s*xi" : ""), 0);
        return new([("m", m), ("leak", leak), ("s", s)], [voltage], new(Math.Tau / period, 0), Step: period / 200)
        {
            Resets = [new(1, "1", ("v", "0"))],
        };
    }
}
