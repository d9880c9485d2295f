namespace SisrPhase.FokkerPlanck;

/// <summary>A grid, with the diffusion written in its own coordinates, in which each cell has size 1.</summary>
internal sealed class PlaneGrid
{
    private readonly double shear;

    public PlaneGrid(PlanarDiffusion diffusion, GridAxis x, GridAxis y)
    {
        (X, Y, shear) = (x, y, diffusion.Shear);
        Cells = new Coefficients[x.Count * y.Count];
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            // Itô's formula adds half the noise times d²ξ/dx² to each drift.
            (int i, int j) = Math.DivRem(cell, y.Count);
            Coefficients at = diffusion.At(x.Range.Clamp(x.Centres[i]), y.Range.Clamp(y.Centres[j]));
            Cells[cell] = new Coefficients(
                DriftX: (at.DriftX / x.Widths[i]) + (at.NoiseX * x.SecondDerivatives[i] / 2),
                DriftY: (at.DriftY / y.Widths[j]) + (at.NoiseY * y.SecondDerivatives[j] / 2),
                NoiseX: at.NoiseX / (x.Widths[i] * x.Widths[i]),
                NoiseY: at.NoiseY / (y.Widths[j] * y.Widths[j]),
                Cross: at.Cross / (x.Widths[i] * y.Widths[j])
            );
        }
    }

    public GridAxis X { get; }

    public GridAxis Y { get; }

    /// <summary>In the order of a <see cref="Stencil"/>.</summary>
    public Coefficients[] Cells { get; }

    public ref Coefficients this[int column, int row] => ref Cells[(column * Y.Count) + row];

    public double AreaOf(int cell) => X.Widths[cell / Y.Count] * Y.Widths[cell % Y.Count];

    /// <summary>A cell's centre, in the system's own variables.</summary>
    public (double X, double Y) PointAt(int cell)
    {
        double x = X.Centres[cell / Y.Count];
        return (x, Y.Centres[cell % Y.Count] + (shear * x));
    }

    /// <summary>A function's gradient in those variables, from its change per cell along each axis.</summary>
    public (double ByX, double ByY) GradientAt(int cell, (double Across, double Up) steps)
    {
        double byY = steps.Up / Y.Widths[cell % Y.Count];
        return ((steps.Across / X.Widths[cell / Y.Count]) - (shear * byY), byY);
    }

    /// <summary>The cell that holds a point.</summary>
    public int CellAt(double x, double y)
    {
        static int Along(GridAxis axis, double value) =>
            Math.Clamp(axis.Edges.Count(edge => edge <= value) - 1, 0, axis.Count - 1);
        return (Along(X, x) * Y.Count) + Along(Y, y);
    }
}
