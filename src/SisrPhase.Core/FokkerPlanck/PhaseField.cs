using System.Numerics;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>The mean-return-time phase Θ on a grid, and its gradient.</summary>
internal sealed class PhaseField
{
    // Cells with less mass than this are left out of averages.
    private const double LeastMass = 1e-13;

    private readonly SpikingChain chain;
    private readonly Side[] sides;

    public PhaseField(SpikingChain chain, double spikePhase)
    {
        this.chain = chain;
        double origin = spikePhase - (Math.Tau * Dense.Dot(chain.Lead.Disarmed, chain.Spikes) / chain.Rate);
        double[] Phases(double[] lead) => lead.Times(Math.Tau).Shifted(origin);
        sides =
        [
            new(chain.Armed, Phases(chain.Lead.Armed), chain.Stationary.Armed),
            new(chain.Disarmed, Phases(chain.Lead.Disarmed), chain.Stationary.Disarmed),
        ];
    }

    /// <summary>Θ and its gradient in a cell, on the sheet that holds more of it.</summary>
    public (double Phase, double ByX, double ByY) At(int cell)
    {
        int column = cell / chain.Grid.Y.Count;
        double lead = sides[0].Masses[cell] - sides[1].Masses[cell];
        bool isArmed = Math.Abs(lead) > LeastMass ? lead > 0 : 2 * column < chain.Armed.End + chain.Disarmed.First;
        Side side = column < chain.Disarmed.First || (isArmed && column < chain.Armed.End) ? sides[0] : sides[1];
        (double byX, double byY) = chain.Grid.GradientAt(cell, Steps(side, cell));
        return (Angle.Positive(side.Phases[cell]), byX, byY);
    }

    /// <summary>
    /// The stationary state as one piece of phase per cell, with the sensitivity to an input in x or in y.
    /// </summary>
    public List<OrbitPiece> Pieces(bool isInputX)
    {
        PlaneGrid grid = chain.Grid;
        List<OrbitPiece> pieces = [];
        foreach (Side side in sides)
        {
            foreach ((int cell, double mass) in side.Masses.Index().Where(cell => Math.Abs(cell.Item) > LeastMass))
            {
                (double across, double up) = Steps(side, cell);
                double half = Math.Min(Math.Max(Math.Abs(across), Math.Abs(up)), 1) / 2;
                (double byX, double byY) = grid.GradientAt(cell, (across, up));
                (double x, double y) = grid.PointAt(cell);
                (double sensitivity, double value) = isInputX ? (byX, x) : (byY, y);
                double phase = side.Phases[cell];
                pieces.Add(new OrbitPiece(phase - half, phase + half, mass, sensitivity, value));
            }
        }

        return pieces;
    }

    /// <summary>The angle of an eigenfunction, turned so that it agrees with Θ on average.</summary>
    public double[] Aligned(Complex[] eigenfunction)
    {
        Complex overlap = 0;
        for (int cell = 0; cell < eigenfunction.Length; cell++)
        {
            overlap += chain.Masses[cell] * eigenfunction[cell] * Complex.FromPolarCoordinates(1, -At(cell).Phase);
        }

        return [.. eigenfunction.Select(value => Angle.Positive(value.Phase - overlap.Phase))];
    }

    // The derivative of Θ per cell along each axis, by differences of fourth order, or of lower order near an edge.
    private (double Across, double Up) Steps(Side side, int cell)
    {
        int rows = chain.Grid.Y.Count;
        (int column, int row) = Math.DivRem(cell, rows);
        double Along(int stride, int before, int after)
        {
            double Gain(int back, int ahead) =>
                side.Phases[cell + (ahead * stride)] - side.Phases[cell - (back * stride)];
            return Math.Min(before, after) switch
            {
                0 => Gain(Math.Min(before, 1), Math.Min(after, 1)),
                1 => Gain(1, 1) / 2,
                _ => ((8 * Gain(1, 1)) - Gain(2, 2)) / 12,
            };
        }

        double across = Along(rows, column - side.Sheet.First, side.Sheet.End - 1 - column);
        return (across, Along(1, row, rows - 1 - row));
    }

    private sealed record Side(AbsorbingSheet Sheet, double[] Phases, double[] Masses);
}
