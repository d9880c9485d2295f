using System.Buffers;
using System.Runtime.CompilerServices;

namespace SisrPhase.FokkerPlanck;

/// <summary>
/// The LU factors of a <see cref="Stencil"/>, by nested dissection: a rectangle is cut in two by a strip, and the
/// halves are eliminated before the strip. N cells then take memory and solving time of order N log N.
/// </summary>
/// <remarks>
/// No rows are exchanged: each leading block is the same equation on a smaller region, and so is regular.
/// </remarks>
internal sealed class SparseLU
{
    // A region with fewer cells is eliminated as one dense front.
    private const int SmallestCut = 24;

    private readonly Stencil matrix;
    private readonly CancellationToken cancellation;
    private readonly List<Front> fronts = [];
    private readonly int largest;

    public SparseLU(Stencil matrix, ParallelOptions parallel)
    {
        this.matrix = matrix;
        cancellation = parallel.CancellationToken;
        var whole = new Rectangle(0, matrix.Columns, 0, matrix.Rows);
        SchurComplement root = Eliminate(whole, fronts, new int[matrix.Count], parallel.MaxDegreeOfParallelism);
        ArrayPool<double>.Shared.Return(root.Matrix);
        largest = fronts.Max(front => front.Size);
    }

    /// <summary>The x for which the matrix, or its transpose, times x is the given vector.</summary>
    public double[] Solve(double[] given, bool transposed = false)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] x = [.. given];
        double[] scratch = new double[largest];
        fronts.ForEach(front => front.Forward(x, scratch, transposed));
        for (int i = fronts.Count - 1; i >= 0; i--)
        {
            fronts[i].Backward(x, scratch, transposed);
        }

        return x;
    }

    // Factorises a region. The array places is scratch space for the index of each cell in the current front.
    private SchurComplement Eliminate(Rectangle region, List<Front> done, int[] places, int threads)
    {
        cancellation.ThrowIfCancellationRequested();
        Rectangle pivots = region;
        SchurComplement[] halves = [];
        if (region.Count >= SmallestCut && region.Cut(matrix.Reach) is var (low, strip, high))
        {
            pivots = strip;
            halves =
                threads > 1
                    ? EliminateInParallel(low, high, done, threads)
                    : [Eliminate(low, done, places, 1), Eliminate(high, done, places, 1)];
        }

        int[] cells = CellsOf(pivots, region);
        double[] dense = Assemble(cells, pivots, halves, places);
        Dense.Eliminate(dense, cells.Length, pivots.Count);
        done.Add(new Front(cells, pivots.Count, dense));
        return new SchurComplement(done[^1], dense);
    }

    private SchurComplement[] EliminateInParallel(Rectangle low, Rectangle high, List<Front> done, int threads)
    {
        List<Front> ofHigh = [];
        Task<SchurComplement> other = Task.Factory.StartNew(
            () => Eliminate(high, ofHigh, new int[matrix.Count], threads / 2),
            TaskCreationOptions.LongRunning
        );
        SchurComplement lowHalf = Eliminate(low, done, new int[matrix.Count], threads - (threads / 2));
        SchurComplement highHalf = other.GetAwaiter().GetResult();
        done.AddRange(ofHigh);
        return [lowHalf, highHalf];
    }

    // The pivots, and then the cells around the region that its own depend on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CellsOf(Rectangle pivots, Rectangle region)
    {
        List<int> cells = [];
        void Add(int left, int right, int bottom, int top)
        {
            for (int column = Math.Max(left, 0); column < Math.Min(right, matrix.Columns); column++)
            {
                for (int row = Math.Max(bottom, 0); row < Math.Min(top, matrix.Rows); row++)
                {
                    cells.Add((column * matrix.Rows) + row);
                }
            }
        }

        int reach = matrix.Reach;
        int corner = matrix.HasDiagonals ? reach : 0;
        Add(pivots.Left, pivots.Right, pivots.Bottom, pivots.Top);
        Add(region.Left - reach, region.Left, region.Bottom - corner, region.Top + corner);
        Add(region.Right, region.Right + reach, region.Bottom - corner, region.Top + corner);
        Add(region.Left, region.Right, region.Bottom - reach, region.Bottom);
        Add(region.Left, region.Right, region.Top, region.Top + reach);
        return [.. cells];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Assemble(int[] cells, Rectangle pivots, SchurComplement[] halves, int[] places)
    {
        int size = cells.Length;
        double[] dense = ArrayPool<double>.Shared.Rent(size * size);
        Array.Clear(dense, 0, size * size);
        for (int place = 0; place < size; place++)
        {
            places[cells[place]] = place;
        }

        for (int place = 0; place < pivots.Count; place++)
        {
            (int column, int row) = Math.DivRem(cells[place], matrix.Rows);
            foreach ((int across, int up) in matrix.Offsets)
            {
                // A neighbour that is not in this front was eliminated before, and took both entries with it.
                int neighbour = cells[place] + (across * matrix.Rows) + up;
                if (
                    matrix.Holds(column + across, row + up)
                    && places[neighbour] is var other
                    && other < size
                    && other >= place
                    && cells[other] == neighbour
                )
                {
                    dense[(place * size) + other] = matrix[column, row, across, up];
                    dense[(other * size) + place] = matrix[column + across, row + up, -across, -up];
                }
            }
        }

        foreach (SchurComplement half in halves)
        {
            half.AddTo(dense, size, places);
        }

        return dense;
    }

    /// <summary>A front's whole matrix, whose lower right block is the Schur complement on its border.</summary>
    private sealed record SchurComplement(Front Front, double[] Matrix)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddTo(double[] dense, int size, int[] places)
        {
            int[] targets = Front.Cells[Front.Pivots..];
            for (int i = 0; i < targets.Length; i++)
            {
                targets[i] = places[targets[i]];
            }

            for (int row = 0; row < targets.Length; row++)
            {
                Span<double> to = dense.AsSpan(targets[row] * size, size);
                int start = ((Front.Pivots + row) * Front.Size) + Front.Pivots;
                ReadOnlySpan<double> from = Matrix.AsSpan(start, targets.Length);
                for (int column = 0; column < targets.Length; column++)
                {
                    to[targets[column]] += from[column];
                }
            }

            ArrayPool<double>.Shared.Return(Matrix);
        }
    }

    private readonly record struct Rectangle(int Left, int Right, int Bottom, int Top)
    {
        public int Count => (Right - Left) * (Top - Bottom);

        /// <summary>
        /// Cuts the rectangle across its longer side, or returns null if that would leave a half empty.
        /// </summary>
        public (Rectangle Low, Rectangle Strip, Rectangle High)? Cut(int thickness)
        {
            if (Math.Max(Right - Left, Top - Bottom) < thickness + 2)
            {
                return null;
            }

            if (Right - Left >= Top - Bottom)
            {
                int column = (Left + Right - thickness) / 2;
                return (Columns(Left, column), Columns(column, column + thickness), Columns(column + thickness, Right));
            }

            int row = (Bottom + Top - thickness) / 2;
            return (Rows(Bottom, row), Rows(row, row + thickness), Rows(row + thickness, Top));
        }

        private Rectangle Columns(int from, int to) => new(from, to, Bottom, Top);

        private Rectangle Rows(int from, int to) => new(Left, Right, from, to);
    }
}
