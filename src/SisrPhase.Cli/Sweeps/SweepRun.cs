using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Sweeps;

/// <summary>Computes points of a grid into its journal.</summary>
/// <remarks>
/// Each thread plans points into a batch for as long as they can share one block of vector lanes, runs the batch, and
/// takes the next. A large point is a batch of its own, and the runner spreads its blocks over all threads.
/// </remarks>
internal sealed class SweepRun(
    Grid grid,
    IReadOnlyList<(int Point, string Key)> points,
    Journal journal,
    Runner runner,
    Terminal terminal
)
{
    private readonly ConcurrentQueue<(int Point, string Key)> open = new(points);
    private int done;

    /// <summary>Plans the first point and runs none, so that a mistake of the whole sweep shows.</summary>
    public static void Rehearse(Grid grid, Runner runner)
    {
        try
        {
            grid.Verb.Plan(grid.SettingsAt(0), new Batch(runner), files: null);
        }
        catch (Exception error) when (IsOfPoint(error))
        {
            // It would be that point's status.
        }
    }

    public void Compute(CancellationToken cancellation)
    {
        terminal.Progress("sweep", 0);
        Task Start(int _) => Task.Factory.StartNew(() => Work(cancellation), TaskCreationOptions.LongRunning);
        Task[] workers = [.. Enumerable.Range(0, Math.Min(runner.Threads, points.Count)).Select(Start)];
        Task.WaitAll(workers, CancellationToken.None);
    }

    private static JsonObject Cells(Outcome outcome)
    {
        JsonObject cells = [];
        foreach ((string key, object? value) in outcome.Summary)
        {
            cells[key] = Csv.Format(value);
        }

        Warning[] warnings = [.. outcome.Warnings];
        cells[SweepTable.Status] = warnings is []
            ? "ok"
            : $"warning: {string.Join(' ', warnings.Select(one => one.WithFlags()))}";
        cells[Summary.WarningCodes] = string.Join(' ', warnings.Select(one => one.Code));
        return cells;
    }

    // Such a failure belongs to the point's parameters, and the sweep goes on. Any other stops it.
    private static bool IsOfPoint(Exception error) => error is NoAnswerException or ParameterException;

    private static JsonObject Refusal(Exception error)
    {
        return new JsonObject
        {
            [SweepTable.Status] = $"no answer: {error.Explained()}",
            [Summary.WarningCodes] = WarningCode.NoAnswer.Name,
        };
    }

    private void Work(CancellationToken cancellation)
    {
        try
        {
            while (!open.IsEmpty)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach ((string key, Func<Outcome> conclude) in PlanBatch())
                {
                    Finish(key, conclude);
                }
            }
        }
        finally
        {
            // After a failure the other threads take no new point.
            open.Clear();
        }
    }

    private List<(string Key, Func<Outcome> Conclude)> PlanBatch()
    {
        var batch = new Batch(runner);
        List<(string, Func<Outcome>)> planned = [];
        while ((planned.Count == 0 || batch.HasRoom) && open.TryDequeue(out var next))
        {
            try
            {
                planned.Add((next.Key, grid.Verb.Plan(grid.SettingsAt(next.Point), batch, files: null)));
            }
            catch (Exception error) when (IsOfPoint(error))
            {
                Record(next.Key, Refusal(error));
            }
        }

        return planned;
    }

    private void Finish(string key, Func<Outcome> conclude)
    {
        try
        {
            Record(key, Cells(conclude()));
        }
        catch (Exception error) when (IsOfPoint(error))
        {
            Record(key, Refusal(error));
        }
    }

    private void Record(string key, JsonObject result)
    {
        journal.Add(key, result);
        terminal.Progress("sweep", (double)Interlocked.Increment(ref done) / points.Count);
    }
}
