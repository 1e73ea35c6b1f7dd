using System.Net;
using System.Runtime.Versioning;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Security;
using FieldKit.Shared.Input;
using FieldKit.Testing;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Security;

public sealed class GatekeeperTests : IDisposable
{
    private static readonly IPAddress Here = IPAddress.Loopback;

    private readonly ScratchFolder _folder = new();
    private readonly FakeTimeProvider _clock = new();

    private string AdminToken => File.ReadAllText(_folder.PathOf("admin-token")).Trim();

    public void Dispose() => _folder.Dispose();

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task TheAdministratorTokenIsPrivateAndLastsUntilItIsRevoked()
    {
        Open();
        var first = AdminToken;

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.PathOf("admin-token")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.PathOf("credentials.json")));
        Assert.Equal(CredentialRole.Admin, Open().SignInWithToken(first, Here)?.Role);
        await RunAsync("revoke", "admin");
        Assert.Null(Open().SignInWithToken(first, Here));
        Assert.NotNull(Open().SignInWithToken(AdminToken, Here));
    }

    [Fact]
    public async Task EachRoleGetsItsOwnAccessWithoutARestart()
    {
        var gatekeeper = Open();
        var (_, node) = await RunAsync("add", "tasmota:porch", "--role", "node");
        var (_, bridge) = await RunAsync(
            "add", "zigbee", "--role", "bridge", "--prefix", "zigbee2mqtt", "--prefix", "homeassistant");
        var (_, reader) = await RunAsync("add", "evacuation", "--role", "read");

        Assert.Equivalent(MqttAccess.Node("tasmota:porch"), gatekeeper.SignIn("tasmota:porch", node, Here));
        Assert.Equivalent(MqttAccess.Bridge("zigbee2mqtt", "homeassistant"), gatekeeper.SignIn("zigbee", bridge, Here));
        Assert.Same(MqttAccess.Reader, gatekeeper.SignIn("evacuation", reader, Here));
        Assert.Same(MqttAccess.Administrator, gatekeeper.SignIn("anyone", AdminToken, Here));
        Assert.Null(gatekeeper.SignIn("zigbee", node, Here));
        Assert.Null(gatekeeper.SignIn("admin", "", Here));

        await RunAsync("revoke", "tasmota:porch");
        gatekeeper.Store.Refresh();
        Assert.Equal((false, true), (gatekeeper.IsStillValid("tasmota:porch", node), gatekeeper.IsStillValid("zigbee", bridge)));
        Assert.Equal(
            ["admin", "evacuation", "zigbee"], (await RunAsync("list")).Output.Split('\n').Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void ANodeEnrolsOnlyWhileTheWindowIsOpenAndOnlyUnderAFreeName()
    {
        var gatekeeper = Open();
        Assert.Null(gatekeeper.SignIn("porch", "long enough", Here));

        gatekeeper.Enrolment.Open(TimeSpan.FromMinutes(5));

        Assert.Equivalent(MqttAccess.Node("porch"), gatekeeper.SignIn("porch", "long enough", Here));
        Assert.Null(gatekeeper.SignIn("porch", "another password", Here));
        Assert.Null(gatekeeper.SignIn("admin", "long enough", Here));
        Assert.Null(gatekeeper.SignIn("shed", "short", Here));
        _clock.Advance(TimeSpan.FromMinutes(5));
        Assert.Null(gatekeeper.SignIn("shed", "long enough", Here));
        Assert.NotNull(Open().SignIn("porch", "long enough", Here));
    }

    [Fact]
    public async Task ARevokedNodeThatKeepsTryingDoesNotEnrolAgainButItsReplacementDoes()
    {
        var gatekeeper = Open();
        var (_, password) = await RunAsync("add", "porch", "--role", "node");
        await RunAsync("revoke", "porch");

        gatekeeper.Enrolment.Open(TimeSpan.FromMinutes(5));

        Assert.Null(gatekeeper.SignIn("porch", password, Here));
        Assert.NotNull(gatekeeper.SignIn("porch", "a new password", Here));
    }

    [Fact]
    public void AfterTooManyWrongGuessesAChosenPasswordIsNotCheckedForThatAddress()
    {
        var gatekeeper = Open();
        Assert.True(gatekeeper.Store.TryEnrol("porch", "long enough"));
        for (var guess = 0; guess < WrongGuesses.MostInWindow; guess++)
        {
            gatekeeper.SignIn("porch", $"mistyped {guess}", Here);
        }

        Assert.Null(gatekeeper.SignIn("porch", "long enough", Here.MapToIPv6()));
        Assert.NotNull(gatekeeper.SignIn("porch", "long enough", IPAddress.IPv6Loopback));
        _clock.Advance(WrongGuesses.Window);
        Assert.NotNull(gatekeeper.SignIn("porch", "long enough", Here));
    }

    [Fact]
    public void ASessionEndsWhenItIsLeftIdle()
    {
        var store = Open().Store;
        var sessions = new Sessions(store, _clock);
        var id = sessions.Start(store.Named("admin")!);

        _clock.Advance(Sessions.IdleLimit);
        Assert.NotNull(sessions.Find(id));
        _clock.Advance(Sessions.IdleLimit + TimeSpan.FromSeconds(1));
        Assert.Null(sessions.Find(id));
    }

    [Theory]
    [InlineData("\0\0\0\0")]
    [InlineData("null")]
    [InlineData("""{"version": 1, "credentials": [null]}""")]
    public void ADamagedFileIsSetAsideAndTheGatewayStaysClosed(string contents)
    {
        _folder.Write("credentials.json", contents);

        var gatekeeper = Open();

        Assert.Contains("set aside", gatekeeper.Store.Fault);
        Assert.Equal(contents, File.ReadAllText(Directory.GetFiles(_folder.Root, "*.damaged-*").Single()));
        Assert.NotNull(gatekeeper.SignInWithToken(AdminToken, Here));
        Assert.Null(gatekeeper.SignInWithToken("", Here));
    }

    [Fact]
    public void ANewerFormatIsRefusedAndLeftAlone()
    {
        _folder.Write("credentials.json", """{"version": 2}""");

        Assert.Contains("newer", Assert.Throws<InputException>(Open).Message);
    }

    [Fact]
    public async Task WritersAtTheSameTimeLoseNothing()
    {
        await Task.WhenAll(
            Enumerable.Range(0, 8).Select(number => Task.Run(() => RunAsync("add", $"node-{number}", "--role", "node"))));

        Assert.Equal(8, new CredentialFile(_folder.Root).Read().Count);
    }

    [Theory]
    [InlineData("add admin --role read", "has a credential")]
    [InlineData("add zigbee --role bridge", "needs at least one")]
    [InlineData("add zigbee --role bridge --prefix #", "without wildcards")]
    [InlineData("add porch --role node --prefix tele", "no other role")]
    [InlineData("revoke nobody", "no credential has this name")]
    public async Task AMistakenCommandSaysWhy(string command, string cause)
    {
        Open();

        var (status, output) = await RunAsync(command.Split(' '));

        Assert.Equal(2, status);
        Assert.Contains(cause, output);
    }

    private Gatekeeper Open() =>
        new(CredentialStore.Open(_folder.Root, _clock, NullLogger.Instance), _clock, NullLogger.Instance);

    private async Task<(int Status, string Output)> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        var status = await Program.RunAsync(["credentials", .. arguments, "--data", _folder.Root], output, output);
        return (status, output.ToString().Trim());
    }
}
