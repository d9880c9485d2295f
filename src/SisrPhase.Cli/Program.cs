using System.Runtime.InteropServices;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;

using var stop = new CancellationTokenSource();
var terminal = new Terminal(Console.Out, new ErrorStream(() => Console.Error), ScreenOf);
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
return (int)CommandLine.Run(args, new Invocation(terminal, stop.Token));

static RichScreen? ScreenOf(TextWriter stream)
{
    bool isPipe = stream == Console.Out ? Console.IsOutputRedirected : Console.IsErrorRedirected;
    return isPipe ? null : new RichScreen(stream == Console.Out ? stream : Console.Error);
}

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stop.Cancel();
    new Thread(ExitSoon) { IsBackground = true }.Start();
}

// Simulations stop within a tick. Work that does not look at the token, such as drawing, is given a second.
void ExitSoon()
{
    Thread.Sleep(TimeSpan.FromSeconds(1));
    lock (ResultFolder.CommitGate)
    {
        Staging.DisposeAll();
        terminal.Note($"sisr: {Failure.Of(new OperationCanceledException()).Message}");
        Environment.Exit((int)ExitCode.Interrupted);
    }
}
