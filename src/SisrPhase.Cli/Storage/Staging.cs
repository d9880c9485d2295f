using System.Collections.Concurrent;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// A hidden folder inside the result folder, where files are written before they are renamed into place.
/// </summary>
internal sealed class Staging : IDisposable
{
    private const string Prefix = ".sisr-staging-";
    private const string LockName = "lock";

    private static readonly ConcurrentDictionary<Staging, bool> Open = [];

    private readonly string path;
    private readonly FileStream held;
    private int files;

    public Staging(string folder)
    {
        path = Directory.CreateDirectory(Path.Combine(folder, Prefix + Guid.NewGuid().ToString("N"))).FullName;
        held = new FileStream(Path.Combine(path, LockName), FileMode.CreateNew, FileAccess.Write, FileShare.None);
        Open[this] = true;
        foreach (string other in Directory.EnumerateDirectories(folder, Prefix + "*").Where(other => other != path))
        {
            RemoveIfAbandoned(other);
        }
    }

    /// <summary>For a process that must end without unwinding.</summary>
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
            held.Dispose();
            RemoveIfAbandoned(path);
        }
    }

    // A killed run leaves its folder behind, and the lock tells that from one in use.
    private static void RemoveIfAbandoned(string staging)
    {
        try
        {
            File.Open(Path.Combine(staging, LockName), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            Directory.Delete(staging, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is in use, or the next run will try again.
        }
    }
}
