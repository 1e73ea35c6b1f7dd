using System.Text.Json;
using System.Text.Json.Serialization;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Security;

/// <summary><c>credentials.json</c> in the data folder. The service and the commands may both change it.</summary>
internal sealed class CredentialFile(string folder)
{
    public const int MostCredentials = 20_000;

    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    public string Path { get; } = System.IO.Path.Combine(folder, "credentials.json");

    /// <summary>Changes whenever the file does.</summary>
    public (DateTime Written, long Length) Stamp =>
        new FileInfo(Path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : default;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public List<Credential> Read()
    {
        if (!File.Exists(Path))
        {
            return [];
        }

        try
        {
            var root = JsonElement.Parse(File.ReadAllBytes(Path));
            if (root.Deserialize<Header>(Json)?.Version > FormatVersion)
            {
                throw new InputException(Path, "a newer FieldKit wrote it; upgrade this one");
            }

            var all = root.Deserialize<Contents>(Json)?.Credentials ?? throw new JsonException();
            var isSound =
                all.All(one => one?.Secret.IsWellFormed() == true) && all.CountBy(one => one.Name).Count() == all.Count;
            return isSound ? all : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{Path} is damaged");
        }
    }

    /// <summary>Reads, changes and writes the list under a lock, so that two writers cannot lose each other's change.</summary>
    public void Change(Action<List<Credential>> change)
    {
        using var turn = WaitForTurn();
        var all = Read();
        change(all);
        if (all.Count > MostCredentials)
        {
            throw new InputException(Path, $"it holds at most {MostCredentials} credentials; revoke some");
        }

        SecretFile.Write(Path, JsonSerializer.Serialize(new Contents(FormatVersion, all), Json));
    }

    private FileStream WaitForTurn()
    {
        var path = System.IO.Path.ChangeExtension(Path, "lock");
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return SecretFile.Open(path, FileMode.OpenOrCreate);
            }
            catch (IOException) when (attempt < 500 && File.Exists(path))
            {
                Thread.Sleep(20);
            }
        }
    }

    private sealed record Header(int Version);

    private sealed record Contents(int Version, List<Credential> Credentials);
}
