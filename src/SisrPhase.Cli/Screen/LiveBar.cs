using Spectre.Console;
using Spectre.Console.Rendering;

namespace SisrPhase.Cli.Screen;

/// <summary>
/// A progress bar on one line. Spectre.Console draws it only during a blocking call, so that call gets its own thread.
/// </summary>
internal sealed class LiveBar
{
    // The percentage and the time left, with the gaps between the columns.
    private const int RoomForNumbers = 20;
    private const int WidestBar = 30;

    private readonly TaskCompletionSource<ProgressTask> begun = new();
    private readonly TaskCompletionSource stopped = new();
    private readonly Caption name;
    private readonly Caption timeLeft = new(RoomForNumbers);
    private readonly Task drawing;

    public LiveBar(IAnsiConsole console)
    {
        int room = Math.Max(console.Profile.Width - RoomForNumbers, 2);
        int barWidth = Math.Clamp(room / 3, 1, WidestBar);
        name = new Caption(room - barWidth);
        Progress progress = console
            .Progress()
            .AutoClear(true)
            .Columns(name, new ProgressBarColumn { Width = barWidth }, new PercentageColumn(), timeLeft);
        drawing = Task.Factory.StartNew(() => progress.Start(Hold), TaskCreationOptions.LongRunning);
    }

    public void Update(string work, double share, string left)
    {
        name.Words = work;
        timeLeft.Words = left;
        if (Task.WaitAny(begun.Task, drawing) == 0)
        {
            begun.Task.Result.Value = share;
        }
    }

    public void Stop()
    {
        stopped.SetResult();
        drawing.Wait();
    }

    private void Hold(ProgressContext context)
    {
        begun.SetResult(context.AddTask("work", maxValue: 1));
        stopped.Task.Wait();
    }

    /// <summary>Words that are cut to a width, and never wrap.</summary>
    private sealed class Caption(int width) : ProgressColumn
    {
        public string Words { get; set; } = "";

        protected override bool NoWrap => true;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Spectre.Console.Text(string.Concat(Words.Take(width)));
    }
}
