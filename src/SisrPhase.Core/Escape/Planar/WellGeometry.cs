using MathNet.Numerics;
using MathNet.Numerics.Integration;
using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>One well of a planar system along the progress u: its bottom, its barrier and the motion in it.</summary>
internal sealed class WellGeometry(PlanarField equations, Nondimensionalisation scaling, Branch side)
{
    /// <summary>The progress from the other branch's fold to this one's.</summary>
    public const double Length = 2 * Nullcline.Fold;

    // The fold's width is where 2ΔU/D falls to this height. For the neuron, that gives D^(2/3).
    private const double HeightAtWidth = 8.0 / 3;

    private const int Order = 16;

    private double? earliest;
    private double? foldWidth;

    public PlanarField Field => equations;

    public Nondimensionalisation Scaling => scaling;

    public Branch Side => side;

    /// <summary>The time in which x relaxes midway along the branch, times two. For the neuron it is ε.</summary>
    public double FastTime => 2 / Math.Abs(equations.FByX(Bottom(0), Y(0)));

    /// <summary>The least progress that is used: before it, the branch may end or its motion stall.</summary>
    public double Earliest => earliest ??= FindEarliest();

    /// <summary>The progress before the fold over which noise rounds it off.</summary>
    public double FoldWidth =>
        foldWidth ??= Roots.Edge(gap => Height(Nullcline.Fold - gap) < HeightAtWidth, inside: 0, outside: Length);

    public double Y(double progress) => scaling.Y(side, progress);

    /// <summary>x on the branch. Past the fold it is the fold's, and it is NaN where there is no branch.</summary>
    public double Bottom(double progress)
    {
        double y = Y(progress);
        double end = scaling.EndOf(side);
        if (progress >= Nullcline.Fold || side.Sign() * equations.F(end, y) <= 0)
        {
            return end;
        }

        // The search starts with a short step, as the branch may lie close beside a pole.
        return Roots.Beyond(x => equations.F(x, y), end, side.Sign() * (scaling.RightEnd - scaling.LeftEnd) / 1024);
    }

    /// <summary>x on the middle branch. Past either fold it is that fold's.</summary>
    public double Barrier(double progress)
    {
        double y = Y(progress);
        double root = Roots.Between(x => equations.F(x, y), scaling.LeftEnd, scaling.RightEnd);
        return double.IsNaN(root) ? scaling.EndOf(progress > 0 ? side : side.Other()) : root;
    }

    /// <summary>du/dt at a state.</summary>
    public double SlowDrift(double x, double progress) => equations.G(x, Y(progress)) / scaling.Stride(side);

    /// <summary>du/dt on the branch.</summary>
    public double Speed(double progress) => SlowDrift(Bottom(progress), progress);

    /// <summary>The barrier in units of the noise: 2ΔU/D, or ∫ −2f/b² dx where the noise varies.</summary>
    public double Height(double progress)
    {
        // A corner lies at the branch's end, so each side of that has its own rule.
        double y = Y(progress);
        double Part(double from, double to) =>
            GaussLegendreRule.Integrate(x => equations.Steepness(x, y), from, to, Order);

        double height = Part(Bottom(progress), scaling.EndOf(side)) + Part(scaling.EndOf(side), Barrier(progress));
        return double.IsNaN(height) ? double.PositiveInfinity : height;
    }

    /// <summary>
    /// Kramers' rate, Eq. (A1). In Itô's sense, a noise that varies adds the factor b(bottom)/b(top).
    /// </summary>
    public double LogRate(double progress)
    {
        (double bottom, double top, double y) = (Bottom(progress), Barrier(progress), Y(progress));
        double curvatures = -equations.FByX(bottom, y) * equations.FByX(top, y);
        double square = curvatures * equations.FastNoise(bottom, y) / equations.FastNoise(top, y);
        bool isBarrier = Math.Abs(progress) < Nullcline.Fold && square > 0 && double.IsFinite(square);
        return isBarrier ? Math.Log(Math.Sqrt(square) / Math.Tau) - Height(progress) : double.NegativeInfinity;
    }

    private double FindEarliest()
    {
        const int steps = 25;
        double slowest = Speed(-Nullcline.Fold) / 4;
        IEnumerable<double> back = Generate.LinearSpaced(steps + 1, -Nullcline.Fold, BranchLaw.Start);
        return back.TakeWhile(progress => Speed(progress) > slowest).LastOrDefault(-Nullcline.Fold);
    }
}
