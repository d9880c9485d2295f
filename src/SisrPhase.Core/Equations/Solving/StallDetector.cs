namespace SisrPhase.Equations;

/// <summary>
/// Tells from the pace of an adaptive path that it would never get to its end, as where it slides along a switch.
/// </summary>
/// <param name="duration">The time that the path is to cover.</param>
/// <param name="fileStep">The file's dt.</param>
internal sealed class StallDetector(double duration, double fileStep)
{
    // The pace is judged after so many operations or so many steps, whichever come first.
    private const double OperationsPerLook = 4e8;
    private const int StepsPerLook = 100_000;

    // No path may need more operations than this in all.
    private const double MostOperations = 2e12;

    // Steps below this share of the file's own are tiny. No path may need more of them than the second number.
    private const double TinyStep = 0.01;
    private const double MostTinySteps = 3e7;

    private (double Time, double Work) lastLook;
    private int steps;

    /// <summary>Whether the last stretch was too slow.</summary>
    public bool HasStalled { get; private set; }

    public void Restart(double time, double work) => (lastLook, steps) = ((time, work), 0);

    /// <summary>Takes the time and the work in all, after each step.</summary>
    public void Note(double time, double work)
    {
        steps++;
        double spent = work - lastLook.Work;
        if (spent < OperationsPerLook && steps < StepsPerLook)
        {
            return;
        }

        double gained = time - lastLook.Time;
        double looksInAll = duration / gained;
        bool areTiny = steps == StepsPerLook && gained / steps < TinyStep * fileStep;
        HasStalled = spent * looksInAll > MostOperations || (areTiny && steps * looksInAll > MostTinySteps);
        Restart(time, work);
    }
}
