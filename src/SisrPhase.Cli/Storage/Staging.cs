using System.Collections.Concurrent;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// A hidden folder inside the result folder, where files are written before they are renamed into place.
/// </summary>
internal sealed class Staging : IDisposable
{
    private const string Prefix = ".sisr-staging-";

    // A run on another machine shows that it lives by touching its folder.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromDays(7);

    private static readonly ConcurrentDictionary<Staging, bool> Open = [];

    private readonly string path;
    private readonly Timer heart;
    private int files;

    public Staging(string folder)
    {
        path = Directory.CreateDirectory(Path.Combine(folder, $"{Prefix}{Owner.Ours}-{Guid.NewGuid():N}")).FullName;
        Open[this] = true;
        void Touch() => Directory.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        heart = new Timer(_ => Try(Touch), null, Heartbeat, Heartbeat);

        // A killed run leaves its folder behind.
        foreach (DirectoryInfo other in new DirectoryInfo(folder).EnumerateDirectories(Prefix + "*").Where(IsAbandoned))
        {
            Try(() => other.Delete(recursive: true));
        }
    }

    /// <summary>
    /// Deletes all open staging folders, for a process that must exit without running its finally blocks.
    /// </summary>
    public static void DisposeAll()
    {
        foreach (Staging staging in Open.Keys)
        {
            staging.Dispose();
        }
    }

    public string NewFile() => Path.Combine(path, $"{Interlocked.Increment(ref files)}");

    public void Dispose()
    {
        if (Open.TryRemove(this, out _))
        {
            heart.Dispose();
            Try(() => Directory.Delete(path, recursive: true));
        }
    }

    private static bool IsAbandoned(DirectoryInfo staging) =>
        Owner.IsGone(staging.Name[Prefix.Length..], staging, LongestSilence);

    private static void Try(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run will try again.
        }
    }
}
