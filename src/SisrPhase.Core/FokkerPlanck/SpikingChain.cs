namespace SisrPhase.FokkerPlanck;

/// <summary>The spiking process on one grid: its stationary state on both sheets, and its backward equation.</summary>
/// <remarks>
/// Two smaller systems stand for that of both sheets. The plain equation gives their sum, and one on the strip between
/// the levels tells how the sum is shared.
/// </remarks>
internal sealed class SpikingChain
{
    private readonly SparseLU ofSum;
    private readonly SparseLU ofStrip;
    private readonly Range strip;

    public SpikingChain(PlaneGrid grid, (double X, double Y) peak, ParallelOptions parallel)
    {
        Grid = grid;
        Plain = Generators.Accurate(grid);
        (Armed, Spent) = (
            new AbsorbingSheet(grid, Plain, isArmed: true),
            new AbsorbingSheet(grid, Plain, isArmed: false)
        );
        strip = (Spent.First * Plain.Rows)..(Armed.End * Plain.Rows);
        Ones = Array.ConvertAll(grid.Cells, _ => 1.0);

        // A sink in one cell makes the operator regular, and changes no solution that conserves mass.
        int sink = grid.CellAt(peak.X, peak.Y);
        Stencil regular = Plain.Part(0, Plain.Columns);
        ref double own = ref regular[sink / Plain.Rows, sink % Plain.Rows, 0, 0];
        own -= Math.Abs(own);
        ofSum = new SparseLU(regular, parallel);

        Stencil between = Plain.Part(Spent.First, Armed.End);
        Armed.AbsorbIn(between, Spent.First);
        Spent.AbsorbIn(between, Spent.First);
        ofStrip = new SparseLU(between, parallel);

        double[] fed = new double[Plain.Count];
        fed[sink] = 1;
        double[] unscaled = ofSum.Solve(fed);
        Masses = unscaled.Times(1 / unscaled.Sum());
        Stationary = Shared(Masses);
        Spikes = Armed.Leak(Stationary.Armed);
        Rate = Spikes.Sum();
    }

    public PlaneGrid Grid { get; }

    public Stencil Plain { get; }

    public AbsorbingSheet Armed { get; }

    public AbsorbingSheet Spent { get; }

    public double[] Ones { get; }

    /// <summary>The stationary mass of each cell.</summary>
    public double[] Masses { get; }

    public OnSheets Stationary { get; }

    /// <summary>The stationary flux of spikes, by where they arrive on the spent sheet.</summary>
    public double[] Spikes { get; }

    /// <summary>Spikes in a unit of time.</summary>
    public double Rate { get; }

    /// <summary>By how many spikes a path is ahead of the mean: the mean-return-time phase over 2π.</summary>
    public OnSheets Lead =>
        field ??= Backward(new OnSheets(Armed.Leak(Ones, transposed: true).Times(-1), new double[Plain.Count]));

    /// <summary>The growth rate of the spike count's variance.</summary>
    public double VarianceRate => Rate + (2 * Dense.Dot(Lead.Spent, Spikes));

    /// <summary>
    /// The function of mean 0 that the plain backward operator turns into the given one, less its mean.
    /// </summary>
    public double[] Backward(double[] given)
    {
        double[] function = ofSum.Solve(given.Shifted(-Dense.Dot(given, Masses)), transposed: true);
        return function.Shifted(-Dense.Dot(function, Masses));
    }

    /// <summary>The same on the two sheets.</summary>
    public OnSheets Backward(OnSheets given)
    {
        // The excess of the armed sheet's function over the other's is found on the strip.
        double[] excess = OnStrip(ofStrip.Solve(given.Armed.Plus(-1, given.Spent)[strip], transposed: true));
        double[] ofArmed = given.Armed.Plus(-1, Plain.Times(excess, transposed: true));
        double[] ofSpent = given.Spent.Plus(-1, Spent.Leak(excess, transposed: true));
        double[] common = Backward([.. ofArmed[..strip.Start], .. ofSpent[strip.Start..]]);

        var function = new OnSheets(common.Plus(1, excess), common);
        double mean = function.Dot(Stationary);
        return new OnSheets(function.Armed.Shifted(-mean), function.Spent.Shifted(-mean));
    }

    // Left of the strip all are armed. On it, the armed ones balance what flows in from there and from the other sheet.
    private OnSheets Shared(double[] masses)
    {
        double[] left = [.. masses[..strip.Start], .. new double[masses.Length - strip.Start.Value]];
        double[] inflow = Plain.Times(left).Plus(1, Spent.Leak(masses.Plus(-1, left)));
        double[] armed = left.Plus(-1, OnStrip(ofStrip.Solve(inflow[strip])));
        return new OnSheets(armed, masses.Plus(-1, armed));
    }

    private double[] OnStrip(double[] values)
    {
        double[] all = new double[Plain.Count];
        values.CopyTo(all, strip.Start.Value);
        return all;
    }
}
