using System.Numerics;
using SisrPhase.Phase;

namespace SisrPhase.FokkerPlanck;

/// <summary>The results on one grid.</summary>
internal sealed class GridResult
{
    private const int ProfileCells = 256;

    public GridResult(PlanarDiffusion diffusion, SpikingChain chain, Complex expectedEigenvalue)
    {
        Cells = chain.Masses.Length;
        Frequency = Math.Tau * chain.Rate;
        Diffusion = Math.Tau * Math.Tau * chain.VarianceRate;
        Eigenvalue = Spectra.Oscillation(chain, expectedEigenvalue)?.Value ?? Complex.NaN;
        Profile = new(new PhaseField(chain, diffusion.SpikePhase).Pieces(diffusion.IsInputX), ProfileCells);
        CriticalDetuning = Profile.Forcing().Maximum().Value;

        int rows = chain.Grid.Y.Count;
        static bool IsOpenEnd(GridAxis axis, int cell) =>
            (cell == 0 && !axis.HasWallBelow) || (cell == axis.Count - 1 && !axis.HasWallAbove);
        bool IsAtEdge(int cell) => IsOpenEnd(chain.Grid.X, cell / rows) || IsOpenEnd(chain.Grid.Y, cell % rows);
        double activity = chain.Masses.Skip(chain.Armed.End * rows).Sum();
        EdgeMass = Math.Abs(chain.Masses.Where((_, cell) => IsAtEdge(cell)).Sum() / activity);
    }

    public int Cells { get; }

    /// <summary>ω_e.</summary>
    public double Frequency { get; }

    /// <summary>D_e.</summary>
    public double Diffusion { get; }

    /// <summary>The oscillating one that decays most slowly, or NaN.</summary>
    public Complex Eigenvalue { get; }

    public PhaseProfile Profile { get; }

    /// <summary>Δ_c.</summary>
    public double CriticalDetuning { get; }

    /// <summary>The mass in its outermost cells that are at no wall, over that beyond the threshold.</summary>
    public double EdgeMass { get; }
}
